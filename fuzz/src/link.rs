//! Links. An input is the fields of one, which the target packs and seals; or else its text.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use bench::board::TextFile;
use bench::{BOARDS, Board, Firmware, Input, Link};
use mcu::Time;

use crate::exercise::{self, accepted, brief_time, firmware_for};
use crate::is_one_in;

pub fn run(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let text = if bench::looks_like_link(&text) { text.into_owned() } else { sealed(input) };
    let Some(link) = accepted(Link::decode(&text)) else { return false };
    let again = Link::decode(&link.encode().unwrap()).unwrap();
    let run = |link: &Link| (link.inputs.clone(), link.moment, link.firmware.flash().to_vec());
    assert!(run(&again) == run(&link), "encoded again, it is another run");
    assert!(again.board.controls().eq(link.board.controls()), "encoded again, controls move");
    if is_one_in(4, input) {
        exercise::bench(link.start(), brief_time(&link.board).min(Time::from_millis(1)));
    }
    true
}

/// As `docs/formats.md` gives it.
fn sealed(fields: &[u8]) -> String {
    let mut bytes = miniz_oxide::deflate::compress_to_vec(fields, 0);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    format!("#v1.{}", URL_SAFE_NO_PAD.encode(bytes))
}

fn unsealed(fragment: &str) -> Vec<u8> {
    let bytes = URL_SAFE_NO_PAD.decode(fragment.strip_prefix("v1.").unwrap()).unwrap();
    miniz_oxide::inflate::decompress_to_vec(&bytes[..bytes.len() - 4]).unwrap()
}

pub fn seeds() -> Vec<Vec<u8>> {
    let inputs = [
        Input::Vcc(4.5),
        Input::Temperature(-10.0),
        Input::Button(0, true),
        Input::Potentiometer(0, 0.25),
        Input::Serial(b"typed".to_vec()),
    ];
    let fragment = |name: &str| {
        let mut board = Board::built_in(name).unwrap();
        let start = firmware_for(&board).flash()[..128].to_vec();
        let firmware = Firmware::load("start.bin", &start, &board).unwrap();
        board.clock_hz /= 2;
        board.set(&inputs[3]);
        board.set(&inputs[1]);
        let link = Link {
            inputs: (1..).map(|step| Time::from_micros(10 * step)).zip(inputs.clone()).collect(),
            moment: Time::from_millis(1),
            view: "{}".into(),
            sources: vec![TextFile { name: "main.c".into(), text: "int main() {}".into() }],
            ..Link::new(board, firmware)
        };
        link.encode().unwrap()
    };
    let mut seeds: Vec<_> = BOARDS.iter().map(|board| unsealed(&fragment(board.name))).collect();
    seeds.push(format!("https://example.org/#{}", fragment(BOARDS[0].name)).into_bytes());
    seeds
}
