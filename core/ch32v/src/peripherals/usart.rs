//! The USART, in its asynchronous modes.

use std::collections::VecDeque;

use mcu::Cycle;

use super::Lack;
use crate::{NEVER, bit, bits, field, get, is_set};

// Registers, by their offsets.
const STATR: u32 = 0x00;
pub const DATAR: u32 = 0x04;
const BRR: u32 = 0x08;
const CTLR1: u32 = 0x0C;
const CTLR2: u32 = 0x10;
const CTLR3: u32 = 0x14;
const GPR: u32 = 0x18;

// STATR.
const PE: u32 = 1 << 0;
const FE: u32 = 1 << 1;
const ORE: u32 = 1 << 3;
const IDLE: u32 = 1 << 4;
const RXNE: u32 = 1 << 5;
const TC: u32 = 1 << 6;
const TXE: u32 = 1 << 7;

// CTLR1.
const SBK: u32 = 1 << 0;
const RWU: u32 = 1 << 1;
const RE: u32 = 1 << 2;
const TE: u32 = 1 << 3;
const PEIE: u32 = 1 << 8;
const PS: u32 = 1 << 9;
const PCE: u32 = 1 << 10;
const M: u32 = 1 << 12;
const UE: u32 = 1 << 13;

// CTLR2.
const CLKEN: u32 = 1 << 11;
const STOP: u32 = bits(13, 12);
const LINEN: u32 = 1 << 14;

// CTLR3.
const EIE: u32 = 1 << 0;
const IREN: u32 = 1 << 1;
const HDSEL: u32 = 1 << 3;
const SCEN: u32 = 1 << 5;
const DMAR: u32 = 1 << 6;
const DMAT: u32 = 1 << 7;
const RTSE: u32 = 1 << 8;
const CTSE: u32 = 1 << 9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    Idle,
    Break,
    Data(u8),
}

#[derive(Clone, Copy)]
struct Sending {
    /// The bit on the line, then those to come.
    bits: u32,
    bits_left: u32,
    wait: Cycle,
    frame: Frame,
}

#[derive(Clone, Copy, Default)]
enum Receiving {
    #[default]
    Nothing,
    /// The line has been quiet since a frame.
    Pause,
    FromTerminal(u8),
    FromPin {
        bits: u32,
        sampled: u32,
    },
}

#[derive(Clone, Default)]
pub struct Usart {
    /// Relative to its value after a reset, TXE and TC.
    status_changes: u32,
    /// The flags that the next access to DATAR clears, since STATR has been read.
    armed: u32,
    owes_idle_frame: bool,
    baud: u32,
    control: [u32; 3],
    guard: u32,
    to_send: u32,
    sending: Option<Sending>,
    received: u32,
    receiving: Receiving,
    receive_wait: Cycle,
    is_rx_low: bool,
}

impl Usart {
    fn status(&self) -> u32 {
        self.status_changes ^ (TXE | TC)
    }

    fn flag(&mut self, set: u32, cleared: u32) {
        self.status_changes = (self.status() & !cleared | set) ^ (TXE | TC);
    }

    fn has(&self, bits: u32) -> bool {
        self.control[0] & bits == bits
    }

    fn bit_cycles(&self) -> Cycle {
        self.baud.max(16).into()
    }

    fn stop_cycles(&self) -> Cycle {
        self.bit_cycles() * [2, 1, 4, 3][get(self.control[1], STOP) as usize] / 2
    }

    /// With the parity bit.
    fn word_bits(&self) -> u32 {
        8 + get(self.control[0], M)
    }

    fn data_bits(&self) -> u32 {
        self.word_bits() - get(self.control[0], PCE)
    }

    fn frame_cycles(&self) -> Cycle {
        Cycle::from(1 + self.word_bits()) * self.bit_cycles() + self.stop_cycles()
    }

    fn with_parity(&self, word: u32) -> u32 {
        let data = field(word, 0, self.data_bits());
        let parity = (data.count_ones() ^ get(self.control[0], PS)) & 1;
        field(data | parity << self.data_bits(), 0, self.word_bits())
    }

    pub fn is_half_duplex(&self) -> bool {
        is_set(self.control[2], HDSEL)
    }

    pub fn is_listening(&self) -> bool {
        self.has(UE | RE)
    }

    pub fn is_tx_high(&self) -> bool {
        self.sending.map_or(self.has(TE), |sending| bit(sending.bits, 0))
    }

    pub fn interrupts(&self) -> bool {
        let (status, enables) = (self.status(), self.control[0]);
        let reports_errors = self.control[2] & (EIE | DMAR) == EIE | DMAR;
        status & enables & (TXE | TC | RXNE | IDLE) != 0
            || status & ORE != 0 && enables & RXNE != 0
            || status & PE != 0 && is_set(enables, PEIE)
            || status & (FE | ORE) != 0 && reports_errors
    }

    /// Bit 0 to send, bit 1 to receive.
    pub fn dma_requests(&self) -> u32 {
        let wants = |flag: u32, enable| {
            u32::from(self.status() & flag != 0 && is_set(self.control[2], enable))
        };
        wants(TXE, DMAT) | wants(RXNE, DMAR) << 1
    }

    pub fn wait(&self) -> Cycle {
        let receiver =
            if matches!(self.receiving, Receiving::Nothing) { NEVER } else { self.receive_wait };
        self.sending.map_or(NEVER, |sending| sending.wait).min(receiver)
    }

    /// Gives the byte whose frame has just ended.
    pub fn advance(&mut self, cycles: Cycle) -> Option<u8> {
        self.receive_wait = self.receive_wait.saturating_sub(cycles);
        if self.receive_wait == 0 {
            self.receive_step();
        }
        let mut sending = self.sending?;
        sending.wait -= cycles;
        if sending.wait == 0 {
            sending.bits >>= 1;
            sending.bits_left -= 1;
            sending.wait =
                if sending.bits_left == 1 { self.stop_cycles() } else { self.bit_cycles() };
            if sending.frame == Frame::Break && sending.bits_left == 1 {
                self.control[0] &= !SBK;
            }
        }
        self.sending = (sending.bits_left > 0).then_some(sending);
        if self.sending.is_some() {
            return None;
        }
        self.start_sending();
        self.flag(if self.sending.is_none() { TC } else { 0 }, 0);
        if let Frame::Data(byte) = sending.frame { Some(byte) } else { None }
    }

    fn start_sending(&mut self) {
        if self.sending.is_some() || !self.has(UE | TE) {
            return;
        }
        let length = self.word_bits() + 2;
        let (frame, bits, bits_left) = if std::mem::take(&mut self.owes_idle_frame) {
            (Frame::Idle, u32::MAX, length)
        } else if self.has(SBK) {
            (Frame::Break, 1 << length, length + 1)
        } else if self.status() & TXE == 0 {
            self.flag(TXE, 0);
            let bits = (1 << self.word_bits() | self.with_parity(self.to_send)) << 1;
            (Frame::Data(field(self.to_send, 0, self.data_bits()) as u8), bits, length)
        } else {
            return;
        };
        self.sending = Some(Sending { bits, bits_left, wait: self.bit_cycles(), frame });
    }

    fn awaits_frame(&self) -> bool {
        self.is_listening() && matches!(self.receiving, Receiving::Nothing | Receiving::Pause)
    }

    /// Takes the terminal's next byte, if the line is free.
    pub fn offer(&mut self, typed: &mut VecDeque<u8>) {
        if self.awaits_frame()
            && let Some(byte) = typed.pop_front()
        {
            (self.receiving, self.receive_wait) =
                (Receiving::FromTerminal(byte), self.frame_cycles());
        }
    }

    pub fn receive_edge(&mut self, is_high: bool) {
        self.is_rx_low = !is_high;
        if !is_high && self.awaits_frame() {
            self.receiving = Receiving::FromPin { bits: 0, sampled: 0 };
            self.receive_wait = self.bit_cycles() / 2;
        }
    }

    fn receive_step(&mut self) {
        match std::mem::take(&mut self.receiving) {
            Receiving::Nothing => {}
            Receiving::Pause => self.flag(IDLE, 0),
            Receiving::FromTerminal(byte) => self.deliver(self.with_parity(byte.into()), 0),
            // A glitch, not a start bit.
            Receiving::FromPin { sampled: 0, .. } if !self.is_rx_low => {}
            Receiving::FromPin { bits, sampled } if sampled > self.word_bits() => {
                self.deliver(bits >> 1, if self.is_rx_low { FE } else { 0 });
            }
            Receiving::FromPin { bits, sampled } => {
                let bits = bits | u32::from(!self.is_rx_low) << sampled;
                self.receiving = Receiving::FromPin { bits, sampled: sampled + 1 };
                self.receive_wait = self.bit_cycles();
            }
        }
    }

    fn deliver(&mut self, word: u32, errors: u32) {
        if self.status() & RXNE != 0 {
            self.flag(ORE, 0);
        } else {
            self.received = word;
            self.flag(RXNE | errors | if self.with_parity(word) == word { 0 } else { PE }, 0);
        }
        (self.receiving, self.receive_wait) = (Receiving::Pause, self.frame_cycles());
    }

    pub fn read(&self, offset: u32) -> u32 {
        let [first, second, third] = self.control;
        let all = [self.status(), self.received, self.baud, first, second, third, self.guard];
        all.get(offset as usize / 4).copied().unwrap_or(0)
    }

    pub fn after_read(&mut self, offset: u32) {
        if offset == STATR {
            self.armed = TC | IDLE | ORE | FE | PE;
        } else if offset == DATAR {
            self.flag(0, RXNE | self.armed & !TC);
            self.armed &= TC;
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) -> Lack {
        let value = value & 0xFFFF;
        match offset {
            STATR => self.flag(0, !value & (TC | RXNE)),
            DATAR => {
                self.to_send = value;
                self.flag(0, TXE | self.armed & TC);
                self.armed &= !TC;
            }
            BRR => self.baud = value,
            CTLR1 => {
                self.owes_idle_frame |= value & !self.control[0] & TE != 0;
                self.control[0] = value & bits(13, 0);
            }
            CTLR2 => self.control[1] = value & bits(14, 0),
            CTLR3 => self.control[2] = value & bits(10, 0),
            GPR => self.guard = value,
            _ => {}
        }
        if !self.is_listening() {
            self.receiving = Receiving::Nothing;
        }
        self.start_sending();
        let [first, second, third] = self.control;
        (first & RWU | second & (CLKEN | LINEN) | third & (IREN | SCEN | RTSE | CTSE) != 0).then_some(
            "the USART's clock pin, flow control, mute, LIN, IrDA and smart card modes are not modelled",
        )
    }
}
