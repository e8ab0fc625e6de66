//! What the chip has reported, up to a bound.

use mcu::Notice;

/// The first time of each different notice.
#[derive(Clone, Debug, Default)]
pub struct NoticeLog(Vec<Notice>);

impl NoticeLog {
    const MAX_OF_A_KIND: usize = 16;

    pub(crate) fn add(&mut self, notice: Notice) {
        let mut same_kind = self.0.iter().filter(|known| known.kind == notice.kind);
        if same_kind.clone().count() < Self::MAX_OF_A_KIND
            && same_kind.all(|known| known.message != notice.message)
        {
            self.0.push(notice);
        }
    }

    pub fn all(&self) -> &[Notice] {
        &self.0
    }
}
