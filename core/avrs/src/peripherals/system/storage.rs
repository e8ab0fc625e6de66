//! Registers with nothing behind them.

use crate::io::{Address, Map, Peripheral, PeripheralTable, byte};

/// The general-purpose I/O registers.
#[derive(Clone)]
pub(crate) struct StorageTable(pub &'static [Address]);

impl PeripheralTable for StorageTable {
    fn build(&'static self, map: &mut Map) -> Box<dyn Peripheral> {
        self.0.iter().for_each(|&address| map.storage(byte(address)));
        Box::new(self.clone())
    }
}

impl Peripheral for StorageTable {}
