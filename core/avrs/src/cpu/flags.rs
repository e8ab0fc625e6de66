//! The ALU, and the six flags that it sets.
//!
//! Most flags are overwritten unread, so an operation only keeps the values they follow from.

pub(crate) const C: u8 = 1 << 0;
pub(crate) const Z: u8 = 1 << 1;
pub(crate) const N: u8 = 1 << 2;
pub(crate) const V: u8 = 1 << 3;
pub(crate) const S: u8 = 1 << 4;
pub(crate) const H: u8 = 1 << 5;
pub(crate) const T: u8 = 1 << 6;
pub(crate) const I: u8 = 1 << 7;

/// Each field is 32 bits wide. Were they bytes, the compiler would pack them into one register.
#[derive(Clone, Copy)]
pub(crate) struct Flags {
    /// C, as 0 or 1.
    carry: u32,
    /// Z is set when this is 0.
    nonzero: u32,
    /// The carry into each bit of the last sum. Bit 4 is H.
    carries: u32,
    /// The signed result before it was cut to 8 bits. Bit 7 is N, and bit 8, the true sign, is S.
    /// V is bit 7 xor bit 9, so that a write to SREG can set the three apart.
    signed: i32,
}

impl Flags {
    #[inline(always)]
    pub fn from_sreg(sreg: u8) -> Flags {
        let bit = |flag: u8| i32::from(sreg & flag != 0);
        Flags {
            carry: (sreg & C).into(),
            nonzero: (!sreg & Z).into(),
            carries: (sreg >> 1).into(),
            signed: bit(N) << 7 | bit(S) << 8 | (bit(N) ^ bit(V)) << 9,
        }
    }

    /// SREG without T and I.
    #[inline(always)]
    pub fn to_sreg(self) -> u8 {
        let overflow = (self.signed >> 4 ^ self.signed >> 6) as u8 & V;
        let signs = (self.signed >> 5) as u8 & N | (self.signed >> 4) as u8 & S;
        let half_carry = (self.carries << 1) as u8 & H;
        self.carry as u8 | u8::from(self.zero()) << 1 | signs | overflow | half_carry
    }

    #[inline(always)]
    pub fn carry(self) -> bool {
        self.carry != 0
    }

    #[inline(always)]
    pub fn zero(self) -> bool {
        self.nonzero == 0
    }

    #[inline(always)]
    pub fn negative(self) -> bool {
        self.signed & 1 << 7 != 0
    }

    #[inline(always)]
    pub fn less(self) -> bool {
        self.signed & 1 << 8 != 0
    }

    #[inline(always)]
    pub fn add(&mut self, a: u8, b: u8) -> u8 {
        self.carry = 0;
        self.add_with_carry(a, b)
    }

    #[inline(always)]
    pub fn add_with_carry(&mut self, a: u8, b: u8) -> u8 {
        let sum = u32::from(a) + u32::from(b) + self.carry;
        self.signed = signed(a) + signed(b) + self.carry as i32;
        self.carry = sum >> 8;
        self.carries = u32::from(a ^ b) ^ sum;
        self.nonzero = sum & 0xFF;
        sum as u8
    }

    #[inline(always)]
    pub fn subtract(&mut self, a: u8, b: u8) -> u8 {
        self.carry = 0;
        self.nonzero = 0;
        self.subtract_with_carry(a, b)
    }

    /// Z stays set only if it was, so that it speaks for all bytes of a long subtraction.
    #[inline(always)]
    pub fn subtract_with_carry(&mut self, a: u8, b: u8) -> u8 {
        let difference = (i32::from(a) - i32::from(b) - self.carry as i32) as u32;
        self.signed = signed(a) - signed(b) - self.carry as i32;
        self.carry = difference >> 31;
        self.carries = u32::from(a ^ b) ^ difference;
        self.nonzero |= difference & 0xFF;
        difference as u8
    }

    /// The flags of AND, OR and EOR.
    #[inline(always)]
    pub fn logic(&mut self, result: u8) -> u8 {
        self.count(result, 0)
    }

    #[inline(always)]
    pub fn complement(&mut self, a: u8) -> u8 {
        self.carry = 1;
        self.logic(!a)
    }

    /// INC and DEC, which leave C and H alone.
    #[inline(always)]
    pub fn count(&mut self, a: u8, step: i32) -> u8 {
        self.signed = signed(a) + step;
        self.nonzero = self.signed as u32 & 0xFF;
        self.signed as u8
    }

    /// Shifts `top` (0 or 0x80) in. V is N xor C, which makes S equal to C.
    #[inline(always)]
    pub fn shift_right(&mut self, a: u8, top: u8) -> u8 {
        self.carry = (a & 1).into();
        self.nonzero = (a >> 1 | top).into();
        self.signed = i32::from(top) - (self.carry << 8) as i32;
        self.nonzero as u8
    }

    #[inline(always)]
    pub fn rotate_right(&mut self, a: u8) -> u8 {
        self.shift_right(a, (self.carry << 7) as u8)
    }

    /// ADIW, or SBIW with a negative `step`.
    #[inline(always)]
    pub fn add_to_word(&mut self, a: u16, step: i32) -> u16 {
        let sum = i32::from(a) + step;
        self.signed = (i32::from(a as i16) + step) >> 8;
        self.word_result(sum as u16, sum >> 16 != 0)
    }

    /// The flags of a multiplication. The fractional ones have a `shift` of 1.
    #[inline(always)]
    pub fn product(&mut self, product: i32, shift: u32) -> u16 {
        self.word_result((product << shift) as u16, product & 1 << 15 != 0)
    }

    #[inline(always)]
    fn word_result(&mut self, result: u16, carry: bool) -> u16 {
        self.carry = carry.into();
        self.nonzero = result.into();
        result
    }
}

/// A register's value in two's complement.
#[inline(always)]
pub(crate) fn signed(value: u8) -> i32 {
    (value as i8).into()
}
