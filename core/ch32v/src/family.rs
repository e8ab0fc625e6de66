//! The conventions of the toolchains and the debugger for WCH's QingKe V2 core.

use mcu::describe::{Family, Location, Space};

use crate::cpu::{DISCARD, Kind, csr, decode};
use crate::disassemble::REGISTERS;
use crate::handlers::HANDLERS;
use crate::memory::{FLASH_START, OPTION_START, SRAM_START};

const EM_RISCV: u16 = 243;
/// The bits of an address that are the offset in its memory's 64 KiB.
const OFFSET: u32 = 0xFFFF;

pub struct QingKe;

impl Family for QingKe {
    fn elf_machine(&self) -> u16 {
        EM_RISCV
    }

    fn starts_program(&self, image: &[u8]) -> bool {
        let Some(&word) = image.first_chunk() else { return false };
        let op = decode(u32::from_le_bytes(word));
        op.kind == Kind::Jal && op.rd == DISCARD && (op.imm as u32 as usize) < image.len()
    }

    fn start_of(&self, space: Space) -> u64 {
        if space == Space::Fuses { OPTION_START.into() } else { 0 }
    }

    fn locate(&self, address: u64) -> Location {
        let Ok(address) = u32::try_from(address) else { return Location::Plain };
        match address & !OFFSET {
            FLASH_START => Location::In(Space::Flash, (address - FLASH_START).into()),
            SRAM_START => Location::Unwritten,
            _ if (OPTION_START..SRAM_START).contains(&address) => {
                Location::In(Space::Fuses, (address - OPTION_START).into())
            }
            _ => Location::Plain,
        }
    }

    fn fuses_name(&self) -> &'static str {
        "option bytes"
    }

    fn static_data_end(&self, symbol: &[u8], value: u32) -> Option<u32> {
        // The SDKs define `_end` only if something refers to it.
        matches!(symbol, b"_end" | b"_ebss").then_some(value)
    }

    fn handler(&self, interrupt: &str, is_linked: &dyn Fn(&str) -> bool) -> String {
        let name = match HANDLERS.iter().find(|(known, ..)| *known == interrupt) {
            Some((_, wch, own)) => {
                let own = format!("{own}_handler");
                if is_linked(&own) { own } else { (*wch).to_owned() }
            }
            None => format!("{interrupt}_IRQHandler"),
        };
        format!("__attribute__((interrupt)) void {name}(void)")
    }

    fn flash_constant(&self) -> &'static str {
        "`const`"
    }

    fn watchdog_advice(&self) -> &'static str {
        "Reload the watchdog"
    }

    fn foreign_instruction_advice(&self) -> &'static str {
        "Build it and its libraries with -march=rv32ec -mabi=ilp32e"
    }

    fn gdb_stops_after_access(&self) -> bool {
        false
    }

    /// Tells gdb that there are 16 registers and not 32, and which CSRs follow the program counter.
    fn gdb_target_xml(&self) -> Option<String> {
        let tag =
            |name: &str, kind: &str| format!(r#"<reg name="{name}" bitsize="32" type="{kind}"/>"#);
        let feature = |name: &str, tags: String| {
            format!(r#"<feature name="org.gnu.gdb.riscv.{name}">{tags}</feature>"#)
        };
        let cpu = REGISTERS.map(|name| tag(name, "int")).concat() + &tag("pc", "code_ptr");
        let csrs = csr::SHOWN.map(|(name, _)| tag(name, "int")).concat();
        Some(format!(
            "<target><architecture>riscv:rv32</architecture><osabi>none</osabi>{}{}</target>",
            feature("cpu", cpu),
            feature("csr", csrs)
        ))
    }
}
