//! A server for gdb's remote protocol.

mod arch;
mod debuggee;
mod monitor;

use std::io::{self, Write};
use std::marker::PhantomData;
use std::net::{Ipv4Addr, TcpListener, TcpStream};

use bench::Bench;
use bench::export::Recorder;
use gdbstub::common::Signal;
use gdbstub::conn::ConnectionExt;
use gdbstub::stub::run_blocking::{BlockingEventLoop, Event, WaitForStopReasonError};
use gdbstub::stub::{DisconnectReason, GdbStub, SingleThreadStopReason};
use mcu::Time;

use crate::Failure;
use crate::files::Output;
use debuggee::Debuggee;

/// How the debugger has left.
#[derive(PartialEq, Eq)]
pub enum Parting {
    Detached,
    Ended,
}

/// Waits for one debugger, and lets it run the bench no further than `limit`.
pub fn serve(
    port: u16,
    bench: &mut Bench,
    recorder: &mut Recorder<Output>,
    limit: Time,
) -> Result<Parting, Failure> {
    let (connection, mut last_word) = accept(port).map_err(|error| {
        Failure::BadInput(format!("cannot listen for gdb on port {port}: {error}"))
    })?;
    let mut debuggee = Debuggee::new(bench, recorder, limit);
    let outcome = GdbStub::new(connection).run_blocking::<EventLoop>(&mut debuggee);
    bench.clear_traps();
    match outcome {
        Ok(DisconnectReason::Disconnect) => Ok(Parting::Detached),
        Ok(DisconnectReason::Kill) => {
            // gdb waits for this answer to `vKill`, which gdbstub does not give.
            let _ = last_word.write_all(b"$OK#9a");
            Ok(Parting::Ended)
        }
        Ok(_) => Ok(Parting::Ended),
        Err(error) => {
            let message = error.to_string();
            match error.into_target_error() {
                Some(error) => Err(Failure::BadInput(error.to_string())),
                None => {
                    // What has run so far is still worth its report and its files.
                    let _ = writeln!(io::stderr(), "segscope: lost the debugger: {message}");
                    Ok(Parting::Ended)
                }
            }
        }
    }
}

/// Gives two handles of the one connection.
fn accept(port: u16) -> io::Result<(TcpStream, TcpStream)> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    let _ = writeln!(io::stderr(), "segscope: waiting for gdb on {}", listener.local_addr()?);
    let (stream, _) = listener.accept()?;
    Ok((stream.try_clone()?, stream))
}

struct EventLoop<'a>(PhantomData<Debuggee<'a>>);

impl<'a> BlockingEventLoop for EventLoop<'a> {
    type Target = Debuggee<'a>;
    type Connection = TcpStream;
    type StopReason = SingleThreadStopReason<u32>;

    fn wait_for_stop_reason(
        debuggee: &mut Debuggee<'a>,
        connection: &mut TcpStream,
    ) -> Result<Event<Self::StopReason>, WaitForStopReasonError<io::Error, io::Error>> {
        use WaitForStopReasonError::{Connection, Target};
        loop {
            if let Some(reason) = debuggee.run_a_while().map_err(Target)? {
                return Ok(Event::TargetStopped(reason));
            }
            if ConnectionExt::peek(connection).map_err(Connection)?.is_some() {
                return connection.read().map(Event::IncomingData).map_err(Connection);
            }
        }
    }

    fn on_interrupt(_: &mut Debuggee<'a>) -> io::Result<Option<Self::StopReason>> {
        Ok(Some(SingleThreadStopReason::Signal(Signal::SIGINT)))
    }
}
