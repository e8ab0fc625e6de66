//! The cause of a crash, as far as the chip's evidence shows it, and the fix.

use mcu::crash::{Crash, Evidence, Jump, Target};
use mcu::{Notice, NoticeKind, Time};

use super::program::{Line, Program, Site};

/// So many times on the stack, a call is a recursion and no stray likeness.
const RECURSION_DEPTH: usize = 3;

/// The same where an interrupt has broken the chain of calls.
const SURE_DEPTH: usize = 12;

const DATA_FIX: &str = "If the word is data, jump over it or move it out of the code; if it is \
                        meant as an instruction, build for this chip";

pub struct Explanation {
    pub reason: &'static str,
    pub cause: String,
    pub fix: String,
    /// The one to look at first.
    pub line: Option<Line>,
}

impl Explanation {
    fn new(reason: &'static str, cause: String, fix: impl Into<String>, site: Site) -> Explanation {
        Explanation { reason, cause, fix: fix.into(), line: site.line }
    }
}

pub fn explain(notice: &Notice, crash: &Crash, program: &Program) -> Option<Explanation> {
    let here = program.site_with_caller(notice.address, &crash.calls);
    Some(match crash.evidence {
        Evidence::StackFull { bytes, room } => {
            let callers = program.callers(notice.address, &crash.calls);
            let on_stack: Vec<u32> = crash.calls.iter().map(|call| call.from).collect();
            let recursion = repeated(&callers, RECURSION_DEPTH).or(repeated(&on_stack, SURE_DEPTH));
            full_stack(bytes, room, recursion, here, program)
        }
        Evidence::StackMisplaced => Explanation::new(
            "stack-pointer",
            format!("The stack is used {here} while the stack pointer is not in this chip's RAM"),
            "Build for this chip; in assembly, set SP to RAMEND before the first call or push",
            here,
        ),
        Evidence::Starved { last_fed, is_asleep } => starved(last_fed, is_asleep, here, program),
        Evidence::WatchdogLeftOn => Explanation::new(
            "watchdog-left-on",
            format!(
                "The watchdog stays on after its reset, at its shortest period, and nothing fed or \
                 stopped it before it bit again {here}"
            ),
            "Begin the program with `MCUSR = 0; wdt_disable();`",
            here,
        ),
        Evidence::Interrupt { name, enabled_at } => {
            let site = enabled_at.map(|at| program.site(at));
            let cause = match &site {
                Some(site) => format!("{name} is enabled {site}, and no handler is linked for it"),
                None => format!("{name} came, and no handler is linked for it"),
            };
            let fix = format!("Write {}, or do not enable that interrupt", handler(name, program));
            Explanation::new("no-handler", cause, fix, site.unwrap_or(here))
        }
        Evidence::Exception => Explanation::new(
            "hard-fault",
            format!("The instruction {here} raised the exception"),
            format!(
                "Mend that instruction; to catch such faults, write {}",
                handler("HardFault", program)
            ),
            here,
        ),
        Evidence::ForeignInstruction => Explanation::new(
            "other-chip",
            format!("The code {here} has an instruction that only other chips of the family have"),
            program.family().foreign_instruction_advice(),
            here,
        ),
        Evidence::Jumped(jump) if is_meant(jump, notice, program) => Explanation::new(
            "data-in-code",
            format!("The jump or call {} leads to that word", program.site(jump.from)),
            DATA_FIX,
            here,
        ),
        Evidence::Jumped(jump) => jumped(jump, &crash.calls, program),
        Evidence::RanOn if notice.kind == NoticeKind::UndefinedOpcode => Explanation::new(
            "data-in-code",
            format!("The code {here} runs on into that word"),
            DATA_FIX,
            here,
        ),
        Evidence::RanOn => {
            let last = program.site(notice.address.saturating_sub(2));
            let cause = format!("The code ends {last} without a jump or a return");
            let fix = "End the program in a loop, and check that the image is whole";
            Explanation::new("ran-off-the-end", cause, fix, last)
        }
        Evidence::Unexplained => Explanation::new(
            "no-code",
            "A reset, an interrupt or a branch leads to that address, and no code is there"
                .to_owned(),
            "Check that the image is whole, and is linked for the address at which the chip starts",
            here,
        ),
        _ => return None,
    })
}

/// The first call that comes at least `least` times, and how often it does.
fn repeated(calls: &[u32], least: usize) -> Option<(u32, usize)> {
    let counted =
        calls.iter().map(|&call| (call, calls.iter().filter(|&&other| other == call).count()));
    counted.into_iter().find(|&(_, count)| count >= least)
}

fn full_stack(
    bytes: u32,
    room: u32,
    recursion: Option<(u32, usize)>,
    here: Site,
    program: &Program,
) -> Explanation {
    let size = format!("{bytes} bytes, and the variables leave it {room}");
    if let Some((call, depth)) = recursion {
        let site = program.site(call);
        let cause = format!(
            "The call {site} is recursive: it is on the stack {depth} times. The stack takes {size}"
        );
        let fix = "End the recursion sooner, or write it as a loop";
        return Explanation::new("recursion", cause, fix, site);
    }
    let cause = format!("The stack, as it grows {here}, takes {size}");
    let constant = program.family().flash_constant();
    let fix =
        format!("Make local or global arrays smaller, or keep constants in flash with {constant}");
    Explanation::new("stack-too-large", cause, fix, here)
}

fn starved(
    last_fed: Option<(u32, Time)>,
    is_asleep: bool,
    here: Site,
    program: &Program,
) -> Explanation {
    let feeding = match last_fed {
        Some((at, ago)) => {
            format!("was last fed {:.1} ms before, {}", ago.seconds() * 1e3, program.site(at))
        }
        None => "had not been fed since the reset".to_owned(),
    };
    let state = if is_asleep { "asleep " } else { "" };
    let cause =
        format!("When the watchdog bit, the program was {state}{here}. The watchdog {feeding}");
    let feed = program.family().watchdog_advice();
    let fix = if is_asleep {
        "Wake and feed the watchdog within its period, or choose a longer period".to_owned()
    } else {
        format!("{feed} within each period, also while that code runs, or choose a longer period")
    };
    Explanation::new("watchdog-not-fed", cause, fix, here)
}

/// Whether a jump leads where it is meant to, so that the fault is in the word that stands there.
fn is_meant(jump: Jump, notice: &Notice, program: &Program) -> bool {
    let function = program.symbols.function_at(notice.address);
    let starts_function = function.is_some_and(|(_, extent)| extent.start == notice.address);
    notice.kind == NoticeKind::UndefinedOpcode
        && (starts_function || matches!(jump.target, Target::Fixed(_)))
}

fn jumped(jump: Jump, calls: &[Jump], program: &Program) -> Explanation {
    let calls = calls.strip_prefix(&[jump]).unwrap_or(calls);
    let site = program.site_with_caller(jump.from, calls);
    match jump.target {
        Target::Return => Explanation::new(
            "bad-return",
            format!("The return {site} leads there, so its return address was wrong"),
            "Look for a write past the end of a local array, or for pushes and pops that do not pair",
            site,
        ),
        Target::Pointer => Explanation::new(
            "bad-pointer",
            format!("A jump or call through a pointer {site} leads there"),
            "Give the pointer a function's address; if it is meant for a bootloader, put that in the image",
            site,
        ),
        _ => Explanation::new(
            "bad-jump",
            format!("The jump or call {site} leads there"),
            "Correct its target, or put the code that belongs there, such as a bootloader, in the image",
            site,
        ),
    }
}

/// What to write to handle an interrupt.
fn handler(interrupt: &str, program: &Program) -> String {
    format!("`{}`", program.family().handler(interrupt, &|name| program.symbols.has_name(name)))
}
