//! Finding a function's caller by following its code to a return, without running it. That needs
//! no debug information, and so works in libraries, in assembly and halfway through an epilogue.

/// Any further instructions are not followed.
const MAX_STEPS: usize = 20_000;
/// No prologue saves more.
const MAX_STORES: usize = 64;
/// Half-words. Code at addresses that differ by a multiple of this counts as the same.
const VISITED_SLOTS: usize = 1 << 15;

/// How a chip's compiled code calls and returns. Registers go by their numbers in DWARF.
pub trait Unwind {
    /// That of the function which is running.
    fn activation(&self) -> Activation;

    /// The stack pointer's number.
    fn stack_pointer(&self) -> usize;

    /// The width of a general register.
    fn register_bytes(&self) -> usize;

    /// Whether a function gives a register back as it found it.
    fn is_preserved(&self, register: usize) -> bool;

    /// The debugger's address for what a pointer to data holds.
    fn data_address(&self, pointer: u32) -> u32;

    /// Likewise for a pointer to a function.
    fn code_address(&self, pointer: u32) -> u32;

    /// Another address of the same code, or else the same one.
    fn mirror(&self, address: u32) -> u32;

    /// The register that is saved where a pointer points, if that is in RAM.
    fn saved_register(&self, pointer: u32) -> Option<u32>;

    /// Likewise the return address.
    fn saved_return(&self, pointer: u32) -> Option<u32>;

    /// Whether a call ends just before an address.
    fn follows_call(&self, address: u32) -> bool;

    /// Takes a path past its next instruction, as far as that bears on the stack.
    fn follow(&self, path: &mut Path) -> Flow;
}

/// One call of a function that has yet to return.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Activation {
    /// Where it goes on.
    pub pc: u32,
    /// Of one that waits for a call, only the preserved registers can be trusted.
    pub registers: [u32; 33],
    /// Whether it waits for a call to return, and not for an interrupt or for nothing.
    pub is_calling: bool,
    /// How many interrupts have been entered since it last ran.
    pub interrupts: usize,
    /// For the chip to carry from one instruction to another.
    pub flag: bool,
}

impl Activation {
    /// That of the function which is running.
    pub fn new(pc: u32, registers: [u32; 33]) -> Activation {
        Activation { pc, registers, is_calling: false, interrupts: 0, flag: false }
    }
}

/// One way through a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Path {
    /// How far it has come.
    pub at: Activation,
    stores: Vec<(u32, u32)>,
}

impl Path {
    /// Notes what the path would have put on the stack.
    pub fn store(&mut self, pointer: u32, value: u32) {
        self.stores.retain(|&(other, _)| other != pointer);
        if self.stores.len() < MAX_STORES {
            self.stores.push((pointer, value));
        }
    }

    /// Loads a register from the stack as the path would find it.
    pub fn load(&mut self, register: usize, pointer: u32, chip: &dyn Unwind) {
        let stored = self.stores.iter().find(|&&(other, _)| other == pointer);
        let value = stored.map(|&(_, value)| value).or_else(|| chip.saved_register(pointer));
        self.at.registers[register] = value.unwrap_or(0);
    }
}

/// What an instruction has done to a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// It goes on.
    Next,
    /// It goes on, and another may go on from this address.
    Fork(u32),
    /// It has passed over a call.
    Call,
    /// It has returned from a call.
    Return,
    /// It has returned from an interrupt.
    Resume,
    /// It cannot be followed.
    Lost,
}

/// None for a function that never returns. A call just before an address that `starts_function`
/// is taken never to return either.
pub fn find_caller(
    chip: &dyn Unwind,
    from: &Activation,
    starts_function: &dyn Fn(u32) -> bool,
) -> Option<Activation> {
    if from.is_calling && starts_function(from.pc) {
        return None;
    }
    let mut paths = vec![Path { at: from.clone(), stores: Vec::new() }];
    let mut visited = vec![false; VISITED_SLOTS];
    for _ in 0..MAX_STEPS {
        let path = paths.last_mut()?;
        let slot = &mut visited[path.at.pc as usize / 2 % VISITED_SLOTS];
        let flow = if std::mem::replace(slot, true) { Flow::Lost } else { chip.follow(path) };
        match flow {
            Flow::Next => {}
            Flow::Call if !starts_function(path.at.pc) => {}
            Flow::Fork(pc) => {
                let mut other = path.clone();
                other.at.pc = pc;
                paths.push(other);
            }
            Flow::Return if chip.follows_call(path.at.pc) => {
                return Some(Activation { is_calling: true, ..path.at.clone() });
            }
            Flow::Resume => {
                let interrupts = from.interrupts + 1;
                return Some(Activation { is_calling: false, interrupts, ..path.at.clone() });
            }
            Flow::Call | Flow::Return | Flow::Lost => drop(paths.pop()),
        }
    }
    None
}
