//! The timers' registers and bits. Where each channel has a bit, the first channel's is given.

use crate::bits;

// Registers, by their offsets.
pub const CTLR1: u32 = 0x00;
pub const CTLR2: u32 = 0x04;
pub const SMCFGR: u32 = 0x08;
pub const DMAINTENR: u32 = 0x0C;
pub const INTFR: u32 = 0x10;
pub const SWEVGR: u32 = 0x14;
pub const CHCTLR1: u32 = 0x18;
pub const CHCTLR2: u32 = 0x1C;
pub const CCER: u32 = 0x20;
pub const CNT: u32 = 0x24;
pub const PSC: u32 = 0x28;
pub const ATRLR: u32 = 0x2C;
pub const RPTCR: u32 = 0x30;
pub const CH1CVR: u32 = 0x34;
pub const CH4CVR: u32 = 0x40;
pub const BDTR: u32 = 0x44;
pub const DMACFGR: u32 = 0x48;
pub const DMAADR: u32 = 0x4C;

// CTLR1.
pub const CEN: u32 = 1 << 0;
pub const UDIS: u32 = 1 << 1;
pub const URS: u32 = 1 << 2;
pub const OPM: u32 = 1 << 3;
pub const DIR: u32 = 1 << 4;
pub const CMS: u32 = bits(6, 5);
pub const ARPE: u32 = 1 << 7;
pub const CKD: u32 = bits(9, 8);
pub const CAPOV: u32 = 1 << 14;
pub const CAPLVL: u32 = 1 << 15;

// CTLR2.
pub const CCPC: u32 = 1 << 0;
pub const CCUS: u32 = 1 << 2;
pub const CCDS: u32 = 1 << 3;
pub const MMS: u32 = bits(6, 4);
pub const TI1S: u32 = 1 << 7;
pub const OIS1: u32 = 1 << 8;
pub const OIS1N: u32 = 1 << 9;

// SMCFGR.
pub const SMS: u32 = bits(2, 0);
pub const TS: u32 = bits(6, 4);
pub const MSM: u32 = 1 << 7;
pub const ETF: u32 = bits(11, 8);
pub const ETPS: u32 = bits(13, 12);
pub const ECE: u32 = 1 << 14;
pub const ETP: u32 = 1 << 15;

// DMAINTENR.
pub const COMIE: u32 = 1 << 5;
pub const BIE: u32 = 1 << 7;
pub const COMDE: u32 = 1 << 13;

// SWEVGR.
pub const UG: u32 = 1 << 0;
pub const COMG: u32 = 1 << 5;
pub const BG: u32 = 1 << 7;

// A channel's byte of CHCTLR1 or CHCTLR2.
pub const CCS: u32 = bits(1, 0);
pub const OCFE: u32 = 1 << 2;
pub const OCPE: u32 = 1 << 3;
pub const OCM: u32 = bits(6, 4);
pub const OCCE: u32 = 1 << 7;
pub const ICPSC: u32 = bits(3, 2);
pub const ICF: u32 = bits(7, 4);

// CCER.
pub const CC1E: u32 = 1 << 0;
pub const CC1P: u32 = 1 << 1;
pub const CC1NE: u32 = 1 << 2;
pub const CC1NP: u32 = 1 << 3;

// BDTR.
pub const DTG: u32 = bits(7, 0);
pub const LOCK: u32 = bits(9, 8);
pub const OSSI: u32 = 1 << 10;
pub const OSSR: u32 = 1 << 11;
pub const BKE: u32 = 1 << 12;
pub const BKP: u32 = 1 << 13;
pub const AOE: u32 = 1 << 14;
pub const MOE: u32 = 1 << 15;

// DMACFGR.
pub const DBA: u32 = bits(4, 0);
pub const DBL: u32 = bits(12, 8);
