//! IVSEL, which moves the interrupt vectors to the boot section.

use super::window::Window;
use crate::io::{Address, Bits, Context, Map, Peripheral, PeripheralTable, Write};

pub(crate) struct VectorsTable {
    /// IVSEL.
    pub select: Bits,
    /// IVCE.
    pub change_enable: Bits,
}

impl PeripheralTable for VectorsTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        map.on_write(self.select.address);
        map.on_read(self.select.address);
        Box::new(Vectors { table: self, window: Window::default() })
    }
}

#[derive(Clone)]
struct Vectors {
    table: &'static VectorsTable,
    window: Window,
}

impl Peripheral for Vectors {
    fn read(&mut self, _address: Address, chip: &mut Context) {
        chip.registers.set(self.table.change_enable, self.window.reads_set(chip.now));
    }

    fn written(&mut self, write: Write, chip: &mut Context) {
        // Interrupts wait for the four cycles, or until the instruction after the change has run.
        if write.sets(self.table.change_enable) {
            self.window = Window::opened_at(chip.now);
            chip.shared.system.interrupts_wait_until = chip.system_cycle() + 4;
        } else if self.window.take(chip.now) {
            chip.registers.set(self.table.select, write.sets(self.table.select));
            chip.shared.system.vectors_in_boot = write.sets(self.table.select);
            chip.shared.system.interrupts_wait_until = chip.system_cycle() + 1;
        }
    }
}
