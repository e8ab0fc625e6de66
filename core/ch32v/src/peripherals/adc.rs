//! The 10-bit ADC, with its regular and injected groups. It is ideal, and needs no calibration.

use mcu::{Cycle, Pin, Surroundings, Time};

use super::Lack;
use crate::spec::{PA, PC, PD};
use crate::{NEVER, bit, bits, field, get, is_set, put};

// STATR.
const AWD: u32 = 1 << 0;
const EOC: u32 = 1 << 1;
const JEOC: u32 = 1 << 2;
const JSTRT: u32 = 1 << 3;
const STRT: u32 = 1 << 4;

// CTLR1.
const AWDCH: u32 = bits(4, 0);
const EOCIE: u32 = 1 << 5;
const AWDIE: u32 = 1 << 6;
const JEOCIE: u32 = 1 << 7;
const SCAN: u32 = 1 << 8;
const AWDSGL: u32 = 1 << 9;
const JAUTO: u32 = 1 << 10;
const DISCEN: u32 = 1 << 11;
const JDISCEN: u32 = 1 << 12;
const DISCNUM: u32 = bits(15, 13);
const JAWDEN: u32 = 1 << 22;
const AWDEN: u32 = 1 << 23;
const CALVOL: u32 = bits(26, 25);

// CTLR2.
const ADON: u32 = 1 << 0;
const CONT: u32 = 1 << 1;
const DMA: u32 = 1 << 8;
const ALIGN: u32 = 1 << 11;
const JEXTSEL: u32 = bits(14, 12);
const JEXTTRIG: u32 = 1 << 15;
const EXTSEL: u32 = bits(19, 17);
const EXTTRIG: u32 = 1 << 20;
const JSWSTART: u32 = 1 << 21;
const SWSTART: u32 = 1 << 22;

// RSQR1.
const L: u32 = bits(23, 20);

// ISQR.
const JL: u32 = bits(21, 20);

// DLYR.
const DLYVLU: u32 = bits(8, 0);
const DLYSRC: u32 = 1 << 9;

const CHANNEL_PINS: [Pin; 8] = [PA + 2, PA + 1, PC + 4, PD + 2, PD + 3, PD + 5, PD + 6, PD + 4];
const REFERENCE_V: f64 = 1.2;
const SAMPLE_CLOCKS: [u32; 8] = [3, 9, 15, 30, 43, 57, 73, 241];
const CONVERSION_CLOCKS: u32 = 11;
/// Values of EXTSEL and JEXTSEL.
pub const PIN_TRIGGER: u32 = 6;
const SOFTWARE_TRIGGER: u32 = 7;

// Registers, by their offsets in words.
const STATR: usize = 0;
const CTLR1: usize = 1;
const CTLR2: usize = 2;
const SAMPTR2: usize = 4;
const IOFR1: usize = 5;
const WDHTR: usize = 9;
const WDLTR: usize = 10;
const RSQR1: usize = 11;
const RSQR3: usize = 13;
const ISQR: usize = 14;
const IDATAR1: usize = 15;
const RDATAR: usize = 19;
const DLYR: usize = 20;

/// The bits that can be written, from CTLR1 to ISQR. SWSTART, JSWSTART, RSTCAL and CAL clear
/// themselves.
#[rustfmt::skip]
const WRITABLE: [u32; ISQR] = [
    AWDCH | EOCIE | AWDIE | JEOCIE | SCAN | AWDSGL | JAUTO | DISCEN | JDISCEN | DISCNUM | JAWDEN
        | AWDEN | CALVOL,
    ADON | CONT | DMA | ALIGN | JEXTSEL | JEXTTRIG | EXTSEL | EXTTRIG,
    bits(17, 0), bits(29, 0), // SAMPTR1 and SAMPTR2
    bits(9, 0), bits(9, 0), bits(9, 0), bits(9, 0), // IOFR1 to IOFR4
    bits(9, 0), bits(9, 0), // WDHTR and WDLTR
    L | bits(19, 0), bits(29, 0), bits(29, 0), // RSQR1 to RSQR3
    JL | bits(19, 0),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Regular,
    Injected,
}

#[derive(Clone, Copy)]
struct Conversion {
    group: Group,
    channel: u32,
    /// None while it samples.
    result: Option<u32>,
    wait: Cycle,
}

#[derive(Clone)]
pub struct Adc {
    registers: [u32; DLYR + 1],
    /// By group: the place in its sequence, and the conversions that its trigger has left to make.
    ranks: [u32; 2],
    owed: [u32; 2],
    conversion: Option<Conversion>,
}

impl Default for Adc {
    fn default() -> Adc {
        let mut registers = [0; DLYR + 1];
        registers[CTLR1] = put(1, CALVOL);
        registers[WDHTR] = bits(9, 0);
        Adc { registers, ranks: [0; 2], owed: [0; 2], conversion: None }
    }
}

impl Adc {
    pub fn trigger_source(&self, group: Group) -> Option<u32> {
        let control = self.registers[CTLR2];
        let is_on = is_set(control, ADON) && is_set(control, [EXTTRIG, JEXTTRIG][group as usize]);
        is_on.then(|| get(control, [EXTSEL, JEXTSEL][group as usize]))
    }

    /// `sources` has a bit for each trigger source that has fired.
    pub fn trigger(&mut self, group: Group, sources: u32) {
        if self.trigger_source(group).is_some_and(|source| bit(sources, source)) {
            self.start(group);
        }
    }

    /// The conversions in one pass through a group.
    fn length(&self, group: Group) -> u32 {
        let (control, registers) = (self.registers[CTLR1], &self.registers);
        let scans = is_set(control, SCAN) || is_set(control, [DISCEN, JDISCEN][group as usize]);
        let last = [get(registers[RSQR1], L), get(registers[ISQR], JL)][group as usize];
        if scans { last + 1 } else { 1 }
    }

    fn start(&mut self, group: Group) {
        let control = self.registers[CTLR1];
        if self.owed[group as usize] > 0 {
            return;
        }
        self.owed[group as usize] =
            match (is_set(control, [DISCEN, JDISCEN][group as usize]), group) {
                (false, _) => self.length(group),
                (true, Group::Regular) => get(control, DISCNUM) + 1,
                (true, Group::Injected) => 1,
            };
        self.registers[STATR] |= [STRT, JSTRT][group as usize];
        if group == Group::Injected {
            // The regular conversion that it cuts short is made again afterwards.
            self.conversion = None;
        }
    }

    fn abort(&mut self, group: Group) {
        self.ranks[group as usize] = 0;
        self.owed[group as usize] = 0;
        self.conversion.take_if(|conversion| conversion.group == group);
    }

    pub fn wait(&self) -> Cycle {
        self.conversion.map_or(NEVER, |conversion| conversion.wait)
    }

    pub fn advance(&mut self, cycles: Cycle) {
        if let Some(conversion) = &mut self.conversion {
            conversion.wait -= cycles;
        }
    }

    /// Takes the step that is due, and says whether it asks for DMA.
    pub fn proceed(
        &mut self,
        divisor: u32,
        now: impl FnOnce() -> Time,
        outside: &mut dyn Surroundings,
    ) -> bool {
        let (mut wants_dma, before) = (false, self.conversion);
        if let Some(conversion) = self.conversion.take_if(|conversion| conversion.wait == 0) {
            if let Some(result) = conversion.result {
                self.finish(conversion, result);
                wants_dma =
                    conversion.group == Group::Regular && is_set(self.registers[CTLR2], DMA);
            } else {
                let result = Some(self.measure(conversion.channel, now(), outside));
                let wait = (CONVERSION_CLOCKS * divisor).into();
                self.conversion = Some(Conversion { result, wait, ..conversion });
            }
        }
        let next =
            [Group::Injected, Group::Regular].into_iter().find(|&g| self.owed[g as usize] > 0);
        if let (None, Some(group)) = (self.conversion, next) {
            let channel = self.channel(group);
            let code = field(
                self.registers[SAMPTR2 - (channel / 10).min(1) as usize],
                3 * (channel % 10),
                3,
            );
            let switches = before.is_some_and(|before| before.group != group);
            let pauses = switches && is_set(self.registers[CTLR1], JAUTO);
            let pause_clocks = u32::from(pauses) * if divisor == 2 { 2 } else { 1 };
            let wait = ((pause_clocks + SAMPLE_CLOCKS[code as usize]) * divisor).into();
            self.conversion = Some(Conversion { group, channel, result: None, wait });
        }
        wants_dma
    }

    fn channel(&self, group: Group) -> u32 {
        let (rank, isqr) = (self.ranks[group as usize], self.registers[ISQR]);
        match group {
            Group::Regular => field(self.registers[RSQR3 - rank as usize / 6], 5 * (rank % 6), 5),
            Group::Injected => field(isqr, 5 * ((3 - get(isqr, JL) + rank) % 4), 5),
        }
    }

    fn measure(&self, channel: u32, now: Time, outside: &mut dyn Surroundings) -> u32 {
        let share = match channel {
            0..8 => outside.voltage(now, CHANNEL_PINS[channel as usize]) / outside.supply_v(),
            8 => REFERENCE_V / outside.supply_v(),
            9 => f64::from(1 + get(self.registers[CTLR1], CALVOL)) / 4.0,
            _ => 0.0,
        };
        ((share * 1024.0) as u32).min(1023)
    }

    fn finish(&mut self, Conversion { group, channel, .. }: Conversion, result: u32) {
        let (index, length, registers) = (group as usize, self.length(group), &mut self.registers);
        let (control, left) = (registers[CTLR1], get(registers[CTLR2], ALIGN));
        let rank = self.ranks[index] as usize;
        match group {
            Group::Regular => registers[RDATAR] = result << (6 * left),
            Group::Injected => {
                let difference = result.wrapping_sub(registers[IOFR1 + rank]);
                registers[IDATAR1 + rank] = difference << (5 * left) & 0xFFFF;
            }
        }
        let is_guarded = is_set(control, [AWDEN, JAWDEN][group as usize])
            && (!is_set(control, AWDSGL) || channel == control & AWDCH);
        let is_alarming = is_guarded && !(registers[WDLTR]..=registers[WDHTR]).contains(&result);
        registers[STATR] |= if is_alarming { AWD } else { 0 };
        self.owed[index] -= 1;
        self.ranks[index] += 1;
        if self.ranks[index] < length {
            if is_alarming && is_set(control, AWDIE) && is_set(control, SCAN) {
                self.abort(group);
            }
            return;
        }
        self.ranks[index] = 0;
        self.owed[index] = 0;
        registers[STATR] |= if group == Group::Regular { EOC } else { EOC | JEOC };
        if group == Group::Regular && is_set(registers[CTLR2], CONT) {
            self.start(Group::Regular);
        }
        if group == Group::Regular && is_set(control, JAUTO) {
            self.start(Group::Injected);
        }
    }

    pub fn interrupts(&self) -> bool {
        let enabled = |flag: u32, enable| {
            self.registers[STATR] & flag != 0 && is_set(self.registers[CTLR1], enable)
        };
        enabled(EOC, EOCIE) || enabled(AWD, AWDIE) || enabled(JEOC, JEOCIE)
    }

    pub fn read(&self, offset: u32) -> u32 {
        self.registers.get(offset as usize / 4).copied().unwrap_or(0)
    }

    pub fn after_read(&mut self, offset: u32) {
        if offset as usize / 4 == RDATAR {
            self.registers[STATR] &= !EOC;
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) -> Lack {
        match offset as usize / 4 {
            STATR => self.registers[STATR] &= value,
            CTLR2 => self.control(value),
            index @ CTLR1..=ISQR => self.set(index, value & WRITABLE[index - CTLR1]),
            DLYR => self.registers[DLYR] = value & (DLYVLU | DLYSRC),
            _ => {}
        }
        (self.registers[DLYR] & DLYVLU != 0).then_some("the ADC's trigger delay is not modelled")
    }

    /// A new sequence starts a group that is under way again.
    fn set(&mut self, index: usize, value: u32) {
        let has_changed = std::mem::replace(&mut self.registers[index], value) != value;
        let group = if index == ISQR { Group::Injected } else { Group::Regular };
        if has_changed && index >= RSQR1 && self.owed[group as usize] > 0 {
            self.abort(group);
            self.start(group);
        }
    }

    fn control(&mut self, value: u32) {
        let before = std::mem::replace(&mut self.registers[CTLR2], value & WRITABLE[CTLR2 - CTLR1]);
        if !is_set(value, ADON) {
            self.conversion = None;
            self.ranks = [0; 2];
            self.owed = [0; 2];
            return;
        }
        if value == before || is_set(value, SWSTART) && get(value, EXTSEL) == SOFTWARE_TRIGGER {
            self.start(Group::Regular);
        }
        if is_set(value, JSWSTART) && get(value, JEXTSEL) == SOFTWARE_TRIGGER {
            self.start(Group::Injected);
        }
    }
}
