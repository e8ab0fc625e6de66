//! The numbers, texts and inputs that a link's fields are made of.

use files::Input;

const LAST_INPUT_KIND: u64 = 4;

#[derive(Default)]
pub struct Writer(Vec<u8>);

impl Writer {
    pub fn field(&mut self, tag: u64, write: impl FnOnce(&mut Writer) -> &mut Writer) {
        let mut field = Writer::default();
        write(&mut field);
        self.number(tag).number(field.0.len() as u64).rest(&field.0);
    }

    /// As unsigned LEB128.
    pub fn number(&mut self, mut number: u64) -> &mut Writer {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.rest(&[number as u8])
    }

    pub fn text(&mut self, text: &str) -> &mut Writer {
        self.number(text.len() as u64).rest(text.as_bytes())
    }

    pub fn rest(&mut self, bytes: &[u8]) -> &mut Writer {
        self.0.extend(bytes);
        self
    }

    pub fn input(&mut self, input: &Input) -> &mut Writer {
        match *input {
            Input::Vcc(volts) => self.number(0).rest(&volts.to_le_bytes()),
            Input::Temperature(celsius) => self.number(1).rest(&celsius.to_le_bytes()),
            Input::Button(index, pressed) => {
                self.number(2).number(index as u64).number(pressed.into())
            }
            Input::Potentiometer(index, to) => {
                self.number(3).number(index as u64).rest(&to.to_le_bytes())
            }
            Input::Serial(ref bytes) => self.number(4).rest(bytes),
        }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }
}

pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn number(&mut self) -> Option<u64> {
        let length = 1 + self.0.iter().take(10).position(|byte| byte & 0x80 == 0)?;
        let bytes = self.0.split_off(..length)?;
        Some(bytes.iter().rfold(0, |number, byte| number << 7 | u64::from(byte & 0x7F)))
    }

    fn index(&mut self) -> Option<usize> {
        // The same limit on every target.
        Some(u32::try_from(self.number()?).ok()? as usize)
    }

    fn float(&self) -> Option<f64> {
        Some(f64::from_le_bytes(self.0.try_into().ok()?)).filter(|value| value.is_finite())
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.index()?;
        self.0.split_off(..length)
    }

    pub fn text(&mut self) -> Option<String> {
        Reader(self.bytes()?).rest()
    }

    pub fn rest(self) -> Option<String> {
        str::from_utf8(self.0).ok().map(str::to_owned)
    }

    /// Whether an input is of a kind that a later release has added.
    pub fn is_newer_input(&self) -> bool {
        Reader(self.0).number().is_some_and(|kind| kind > LAST_INPUT_KIND)
    }

    pub fn input(mut self) -> Option<Input> {
        Some(match self.number()? {
            0 => Input::Vcc(self.float()?),
            1 => Input::Temperature(self.float()?),
            2 => Input::Button(self.index()?, self.number()? != 0),
            3 => Input::Potentiometer(self.index()?, self.float()?),
            4 => Input::Serial(self.0.to_vec()),
            _ => return None,
        })
    }
}
