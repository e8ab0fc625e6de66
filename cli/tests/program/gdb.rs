//! `--gdb`, with the real debuggers.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};

use toolchain::Build;

use crate::sandbox::Sandbox;

const PROGRAM: &str = "\
volatile unsigned short total = 1000;
volatile unsigned char seen;
__attribute__((noinline, noclone)) void add(unsigned char amount) {
    total += amount;
    seen = amount;
}
int main(void) {
    for (unsigned char n = 1;; n++) add(n);
}
";

/// The waiting program. It is ended if a test fails before it has ended by itself.
struct Server {
    child: Child,
    address: String,
}

impl Server {
    fn start(sandbox: &Sandbox, arguments: &str) -> Server {
        let mut command = sandbox.command(&format!("run {arguments} --gdb 0 --json"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address = line.split_whitespace().last().unwrap().to_owned();
        let server = Server { child, address };
        assert!(server.address.starts_with("127.0.0.1:"), "{line}");
        server
    }

    /// What the debugger prints. Any command that fails ends the script and the test.
    fn debug(&self, sandbox: &Sandbox, gdb: &str, commands: &str) -> String {
        let commands = commands.split("; ").collect::<Vec<_>>().join("\n");
        sandbox.write("script", format!("target remote {}\n{commands}\n", self.address));
        let mut command = Command::new(gdb);
        command.args(["-nx", "-batch", "-x", "script", "test.elf"]).current_dir(sandbox.path(""));
        let output = command.env_remove("DEBUGINFOD_URLS").output().expect(gdb);
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success(), "{text}");
        text
    }

    fn report(mut self) -> serde_json::Value {
        let report = serde_json::from_reader(self.child.stdout.take().unwrap()).unwrap();
        assert!(self.child.wait().unwrap().success());
        report
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

fn with_program(build: Build) -> Sandbox {
    let sandbox = Sandbox::new();
    let image = build.flag("-gdwarf-4").flag("-fno-lto").source("test.c", PROGRAM).unwrap();
    sandbox.write("test.elf", image.elf);
    sandbox
}

fn session(build: Build, board: &str, gdb: &str, argument_register: &str) {
    let sandbox = with_program(build);
    let server = Server::start(&sandbox, &format!("test.elf --board {board}"));
    let commands = format!(
        "break add if amount == 4; continue; print total; backtrace; delete; \
         set ${argument_register} = 10; watch total; continue; delete; \
         awatch seen; continue; delete; rwatch total; continue; delete; \
         tbreak add; continue; set var total = 7; next; print total; \
         set $before = $pc; stepi; print $pc != $before; \
         monitor vcc 3.3; monitor vcc 99; monitor glass; monitor reset; monitor time; \
         maintenance flush register-cache; load; hbreak add; continue; print total; detach"
    );
    let text = server.debug(&sandbox, gdb, &commands);
    for expected in [
        "Breakpoint 1, add (amount=",
        "$1 = 1006",
        "in main ()",
        "Old value = 1006\nNew value = 1016",
        "Old value = 3 '\\003'\nNew value = 10 '\\n'",
        "Value = 1016",
        "$2 = 13",
        "$3 = 1",
        "VCC is 3.3",
        "VCC is unchanged",
        "The glass shows \"   \"",
        "0 s, cycle 0",
        "$4 = 1000",
    ] {
        assert!(text.contains(expected), "no {expected:?} in:\n{text}");
    }
    assert_eq!(server.report()["vcc_v"], 3.3);
}

#[test]
fn avr_gdb_breaks_watches_and_steps() {
    session(Build::avr("atmega328p", 16_000_000), "lcd3-atmega328p", "avr-gdb", "r24");
}

#[test]
fn gdb_multiarch_breaks_watches_and_steps() {
    session(Build::ch32v(24_000_000), "lcd3-ch32v003", "gdb-multiarch", "a0");
}

#[test]
fn a_debugged_run_ends_at_its_time_like_any_other() {
    let sandbox = with_program(Build::avr("atmega328p", 16_000_000));
    let plain = sandbox.json("run test.elf --time 20ms --vcd plain.vcd");
    for ending in ["detach", "delete; continue"] {
        let server = Server::start(&sandbox, "test.elf --time 20ms --vcd debugged.vcd");
        let commands = format!("break add; continue; stepi 5; monitor reset; {ending}");
        assert!(server.debug(&sandbox, "avr-gdb", &commands).contains("Not reset"));
        assert_eq!(server.report(), plain);
        assert_eq!(sandbox.read("debugged.vcd"), sandbox.read("plain.vcd"));
    }
}

#[test]
fn ctrl_c_stops_the_chip_and_a_lost_debugger_leaves_a_report() {
    let server = Server::start(&Sandbox::new(), "counter-interrupt");
    let mut stream = TcpStream::connect(&server.address).unwrap();
    stream.write_all(b"$c#63\x03").unwrap();
    let mut reply = [0; 5];
    stream.read_exact(&mut reply).unwrap();
    assert!(matches!(&reply, b"+$S02" | b"+$T02"), "{reply:?}");
    drop(stream);
    assert!(server.report()["time_s"].as_f64().unwrap() > 0.0);
}

#[test]
fn a_call_works_and_kill_ends_the_run_where_it_is() {
    for (build, board, gdb) in [
        (Build::avr("atmega328p", 16_000_000), "lcd3-atmega328p", "avr-gdb"),
        (Build::ch32v(24_000_000), "lcd3-ch32v003", "gdb-multiarch"),
    ] {
        let sandbox = with_program(build);
        let server = Server::start(&sandbox, &format!("test.elf --board {board} --time 1s"));
        let commands = "tbreak add; continue; call add(20); print total; compare-sections; kill";
        let text = server.debug(&sandbox, gdb, commands);
        assert!(text.contains("$1 = 1020") && text.contains("killed]"), "{text}");
        assert!(server.report()["time_s"].as_f64().unwrap() < 0.001);
    }
}

/// Sends a packet and gives the reply, with its runs expanded.
fn ask(stream: &mut TcpStream, packet: &str) -> String {
    let checksum = packet.bytes().fold(0, u8::wrapping_add);
    write!(stream, "${packet}#{checksum:02x}").unwrap();
    let mut next = || {
        let mut byte = [0];
        stream.read_exact(&mut byte).unwrap();
        byte[0]
    };
    assert_eq!([next(), next()], *b"+$");
    let mut reply = Vec::new();
    loop {
        match next() {
            b'#' => break,
            b'*' => reply.extend(vec![reply[reply.len() - 1]; usize::from(next() - 29)]),
            byte => reply.push(byte),
        }
    }
    let _checksum = [next(), next()];
    String::from_utf8(reply).unwrap()
}

#[test]
fn packets_get_the_replies_of_gdbs_manual() {
    let sandbox = Sandbox::new();
    // c.nop, c.nop, and c.j back to the start.
    sandbox.write("loop.bin", [0x01, 0x00, 0x01, 0x00, 0xF5, 0xBF]);
    let server = Server::start(&sandbox, "loop.bin --board lcd3-ch32v003 --time 1ms");
    let stream = &mut TcpStream::connect(&server.address).unwrap();
    let registers = ask(stream, "g");
    assert_eq!(registers.len(), 8 * (16 + 1 + 6));
    for wrong in ["11".repeat(8), "11".repeat(4 * 24)] {
        assert!(ask(stream, &format!("G{wrong}")).starts_with('E'));
    }
    assert_eq!(ask(stream, "g"), registers);
    for (packet, start, end) in [
        ("vMustReplyEmpty", "", ""),
        ("?", "T05", ";"),
        ("qXfer:features:read:other.xml:0,100", "E00", ""),
        ("m200007fe,4", "0000", ""),
        ("m30000000,4", "E", ""),
        ("M1ffff7e0,1:00", "E", ""),
        ("Z0,1,2", "E", ""),
        ("s", "S05", ""),
        ("Z1,4,2", "OK", ""),
        ("c", "T05", "hwbreak:;"),
        ("Z0,4,2", "OK", ""),
        ("Z0,4,2", "OK", ""),
        ("z1,4,2", "OK", ""),
        ("c", "T05", "swbreak:;"),
        ("z0,4,2", "OK", ""),
        ("c", "W00", ""),
    ] {
        let reply = ask(stream, packet);
        let fits = reply.starts_with(start) && reply.ends_with(end);
        assert!(fits && reply.is_empty() == start.is_empty(), "{packet}: {reply}");
    }
    assert!(server.report()["time_s"].as_f64().unwrap() >= 0.001);
}

#[test]
fn a_port_in_use_is_refused() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    Sandbox::new().refuse(&format!("run counter-interrupt --gdb {port}"), "cannot listen for gdb");
}

#[test]
fn load_takes_an_avrs_own_fuses() {
    const FUSED: &str = "
        #include <avr/io.h>
        #include <avr/signature.h>
        FUSES = { .low = 0xFF, .high = 0xD9, .extended = 0xFF };
        int main(void) { for (;;) PINB = 1; }";
    let sandbox = Sandbox::new();
    let build = Build::avr("atmega328p", 16_000_000).flag("-gdwarf-4");
    sandbox.write("test.elf", build.source("test.c", FUSED).unwrap().elf);
    let server = Server::start(&sandbox, "test.elf --time 1s");
    let commands = "load; kill";
    let text = server.debug(&sandbox, "avr-gdb", commands);
    assert!(text.contains("Loading section .fuse"), "{text}");
    assert!(text.contains("Loading section .signature"), "{text}");
}
