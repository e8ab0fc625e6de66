//! Delay loops that only count down to zero, as `_delay_ms` and `delayMicroseconds` compile.

use mcu::Cycle;

use super::{Cpu, Op, Reg};

const MAX_COUNTER_BYTES: usize = 5;
const MAX_WORDS: u16 = 8;
const TAKEN_BRANCH_CYCLES: Cycle = 2;

/// DEC, SBIW 1, or SUBI 1 and a row of SBCI 0; then any NOPs; then a BRNE to the start.
pub(crate) struct Countdown {
    /// The counter's registers, the lowest first.
    registers: [Reg; MAX_COUNTER_BYTES],
    bytes: usize,
    round_cycles: Cycle,
}

impl Countdown {
    /// The loop that starts at the word address `start`, if it is one.
    pub fn at(start: u16, op_at: impl Fn(u16) -> Op) -> Option<Countdown> {
        let first = op_at(start);
        let (d, mut bytes, mut cycles) = match first {
            Op::Dec { d } | Op::Subi { d, k: 1 } => (d, 1, 1),
            Op::Sbiw { d, k: 1 } => (d, 2, 2),
            _ => return None,
        };
        let mut registers = [d, d + 1, 0, 0, 0];
        let borrows = !matches!(first, Op::Dec { .. });
        for offset in 1..MAX_WORDS {
            match op_at(start.wrapping_add(offset)) {
                Op::Sbci { d, k: 0 } if borrows && !registers[..bytes].contains(&d) => {
                    *registers.get_mut(bytes)? = d;
                    bytes += 1;
                }
                Op::Nop => {}
                Op::Brne { to } | Op::BrneCountdown { to } if to == start => {
                    let round_cycles = cycles + TAKEN_BRANCH_CYCLES;
                    return Some(Countdown { registers, bytes, round_cycles });
                }
                _ => return None,
            }
            cycles += 1;
        }
        None
    }

    /// Leaves out rounds of the loop, at whose start `cpu` stands, and gives the cycles saved.
    ///
    /// A whole round is left to run before the loop's end and before `horizon`: it sets the flags.
    pub fn skip(&self, cpu: &mut Cpu, horizon: Cycle) -> Cycle {
        let registers = &self.registers[..self.bytes];
        let count = registers.iter().rev().fold(0, |high, &d| high << 8 | u64::from(cpu.reg(d)));
        let fitting = horizon.saturating_sub(cpu.cycle) / self.round_cycles;
        let rounds = count.min(fitting).saturating_sub(1);
        for (&d, byte) in registers.iter().zip((count - rounds).to_le_bytes()) {
            cpu.set_reg(d, byte);
        }
        cpu.cycle += rounds * self.round_cycles;
        rounds * self.round_cycles
    }
}
