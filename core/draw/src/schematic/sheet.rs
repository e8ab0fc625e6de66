//! Gives the rows their measures, and draws them.

use super::plan::Row;
use super::{
    Circuit, Drawn, GAP, Label, Node, READOUT_WIDTH, STUB, Schematic, Symbol, Wire, net_of,
    text_width,
};

const GROUND: &str = "M-8 0H8M-5 4H5M-2 8H2";
const SUPPLY: &str = "M-7 0H7";
const TITLE_HEIGHT: i32 = 28;
const ELECTRODE_PITCH: i32 = 20;
/// From a wire to the centre of a part that hangs on it, and to that part's far end.
const HUNG_CENTRE: i32 = 23;
const HUNG_END: i32 = 43;

struct Sheet<'a> {
    circuit: &'a Circuit,
    out: Schematic,
    // The columns, from the left.
    chip_right: i32,
    feed_centre: i32,
    name_left: i32,
    hung_left: i32,
    hung_pitch: i32,
    glass_left: i32,
}

pub fn draw(circuit: &Circuit, rows: &[Row]) -> Schematic {
    let mut sheet = Sheet::new(circuit, rows);
    let mut y = TITLE_HEIGHT;
    let (mut chip_bottom, mut glass_bottom) = (y, y);
    for row in rows {
        let electrodes = circuit.electrodes.iter();
        let electrodes = electrodes.filter(|e| row.is_home && Node::Net(e.1) == row.node);
        let electrodes: Vec<&str> = electrodes.map(|electrode| electrode.0.as_str()).collect();
        let feed = row.feed.as_ref().map_or(0, |feed| circuit.parts[feed.0].figure.reach[1]);
        y += if row.above.is_empty() { 20 + feed } else { HUNG_END + 8 };
        let below = if row.below.is_empty() { 8 + feed } else { HUNG_END + 18 };
        let bottom = y + below.max(ELECTRODE_PITCH * electrodes.len() as i32 - 12);
        if sheet.row(row, &electrodes, y) {
            chip_bottom = y + 18;
        }
        if !electrodes.is_empty() {
            glass_bottom = y + ELECTRODE_PITCH * electrodes.len() as i32;
        }
        y = bottom;
    }
    let names = circuit.electrodes.iter().map(|electrode| electrode.0.as_str());
    let right = sheet.glass_left + widest(names.chain(["Glass"])) + 3 * GAP;
    sheet.label(&circuit.chip, [GAP + 1, 20], None);
    sheet.label("Glass", [sheet.glass_left + GAP, 20], None);
    sheet.out.bodies =
        vec![[1, 1, sheet.chip_right, chip_bottom], [sheet.glass_left, 1, right, glass_bottom]];
    sheet.out.size = [right + 1, y + 2 * GAP];
    sheet.out
}

fn widest<'a>(texts: impl Iterator<Item = &'a str>) -> i32 {
    texts.map(text_width).max().unwrap_or(0)
}

impl<'a> Sheet<'a> {
    fn new(circuit: &'a Circuit, rows: &[Row]) -> Sheet<'a> {
        let caption = |part: usize| circuit.parts[part].caption.as_str();
        let pins = circuit.nets.iter().filter_map(|net| net.pin.as_deref());
        let chip_right = widest(pins.chain([circuit.chip.as_str()])) + 2 * GAP;
        let feeds = || rows.iter().filter_map(|row| row.feed.as_ref());
        let inputs = widest(feeds().flat_map(|feed| &feed.1).map(|&node| circuit.name_of(node)));
        let (lead_in, half_feed) = match feeds().next() {
            None => (0, 0),
            Some(_) => (
                inputs.max(READOUT_WIDTH) + STUB + 3 * GAP,
                (widest(feeds().map(|feed| caption(feed.0))) / 2).max(30),
            ),
        };
        let feed_centre = chip_right + lead_in + half_feed;
        let name_left = feed_centre + half_feed + 2 * GAP;
        let names: Vec<String> = rows.iter().map(|row| circuit.tagged_name_of(row.node)).collect();
        let names = widest(names.iter().map(String::as_str));
        let hung_left = name_left + names + READOUT_WIDTH + 4 * GAP;
        let hung = rows.iter().flat_map(|row| row.above.iter().chain(&row.below));
        let hung_pitch =
            widest(hung.flat_map(|&(part, far)| [caption(part), circuit.name_of(far)])) + 5 * GAP;
        let most_hung = rows.iter().map(|row| row.above.len().max(row.below.len())).max();
        let glass_left = hung_left + most_hung.unwrap_or(0) as i32 * hung_pitch + 2 * GAP;
        let out = Schematic { readouts: vec![[0, 0]; circuit.nets.len()], ..Schematic::default() };
        Sheet {
            circuit,
            out,
            chip_right,
            feed_centre,
            name_left,
            hung_left,
            hung_pitch,
            glass_left,
        }
    }

    /// Says whether the row has a pin.
    fn row(&mut self, row: &Row, electrodes: &[&str], y: i32) -> bool {
        let home = net_of(row.node).filter(|_| row.is_home);
        let pin = row.from_chip.or(home).and_then(|net| self.circuit.nets[net].pin.as_deref());
        let (left, pin_y) = match &row.feed {
            Some((part, leads)) => self.feed(*part, leads, row.from_chip, y),
            None if pin.is_some() => (self.chip_right, y),
            None => (self.name_left, y),
        };
        if let Some(pin) = pin {
            self.label(pin, [self.chip_right - GAP - text_width(pin), pin_y + 4], None);
        }
        self.label(
            &self.circuit.tagged_name_of(row.node),
            [self.name_left, y - 6],
            net_of(row.node),
        );
        let readout_left = self.hung_left - READOUT_WIDTH - 3 * GAP;
        if let Some(net) = home {
            self.out.readouts[net] = [readout_left, y - 6];
        }
        let mut right = readout_left + if row.is_home { READOUT_WIDTH } else { 0 };
        for (side, sign) in [(&row.above, -1), (&row.below, 1)] {
            for (slot, &(part, far)) in (0..).zip(side) {
                let x = self.hung_left + slot * self.hung_pitch;
                self.hang(part, [row.node, far], [x, y], sign);
                right = right.max(x);
            }
        }
        let fork = self.glass_left - STUB;
        for (index, electrode) in (0..).zip(electrodes) {
            let level = y + index * ELECTRODE_PITCH;
            if index > 0 {
                self.wire(row.node, [fork, level - ELECTRODE_PITCH], [fork, level]);
                self.wire(row.node, [fork, level], [self.glass_left, level]);
                self.out.junctions.push([fork, level - ELECTRODE_PITCH]);
            }
            self.label(electrode, [self.glass_left + GAP, level + 4], None);
            right = self.glass_left;
        }
        self.wire(row.node, [left, y], [right, y]);
        pin.is_some()
    }

    /// Gives the right end of the part, and the height of its first lead.
    fn feed(
        &mut self,
        part: usize,
        leads: &[Node],
        from_chip: Option<usize>,
        y: i32,
    ) -> (i32, i32) {
        let part = &self.circuit.parts[part];
        let (x, figure) = (self.feed_centre, part.figure);
        let [across, up] = figure.reach;
        self.part(part, [x, y], false);
        self.label(&part.caption, [x - text_width(&part.caption) / 2, y - up - 9], None);
        for (index, (&lead, offset)) in leads.iter().zip(figure.inputs).enumerate() {
            let level = y + offset;
            let mut left = x - across - STUB;
            match from_chip.filter(|_| index == 0) {
                Some(net) => {
                    left = self.chip_right;
                    self.out.readouts[net] = [left + GAP, level - 6];
                }
                None => {
                    let width = text_width(self.circuit.name_of(lead));
                    self.name(lead, [left - 4 - width, level + 4]);
                }
            }
            self.wire(lead, [left, level], [x - across, level]);
        }
        (x + across, y + figure.inputs.first().unwrap_or(&0))
    }

    /// `sign` is 1 below the wire and −1 above it.
    fn hang(&mut self, part: usize, [near, far]: [Node; 2], [x, y]: [i32; 2], sign: i32) {
        let part = &self.circuit.parts[part];
        let reach = sign * part.figure.reach[0];
        let (centre, end) = (y + sign * HUNG_CENTRE, y + sign * HUNG_END);
        self.out.junctions.push([x, y]);
        self.wire(near, [x, y], [x, centre - reach]);
        self.wire(far, [x, centre + reach], [x, end]);
        self.part(part, [x, centre], true);
        self.label(&part.caption, [x + 14, centre + 4], None);
        match far {
            Node::Net(_) => self.name(far, [x - GAP, end + 13]),
            Node::Ground => self.rail(GROUND, [x, end], 9),
            Node::Vcc => {
                self.rail(SUPPLY, [x, end], -1);
                self.name(far, [x + 14, end + 4]);
            }
        }
    }

    fn part(&mut self, part: &Drawn, [x, y]: [i32; 2], is_upright: bool) {
        let figure = part.figure;
        let [along, across] = figure.reach;
        let (dx, dy, turn) = if is_upright { (across, along, -90) } else { (along, across, 0) };
        self.out.symbols.push(Symbol {
            path: figure.paths.concat(),
            transform: format!("translate({x} {y}) rotate({turn})"),
            area: [x - dx, y - dy, x + dx, y + dy],
            pressed: part.switch.zip(figure.closed.map(str::to_owned)),
        });
    }

    fn rail(&mut self, path: &str, [x, y]: [i32; 2], height: i32) {
        let (transform, area) =
            (format!("translate({x} {y})"), [x - 8, y.min(y + height), x + 8, y.max(y + height)]);
        self.out.symbols.push(Symbol { path: path.into(), transform, area, pressed: None });
    }

    fn name(&mut self, node: Node, at: [i32; 2]) {
        self.label(self.circuit.name_of(node), at, net_of(node));
    }

    fn label(&mut self, text: &str, at: [i32; 2], net: Option<usize>) {
        if !text.is_empty() {
            self.out.labels.push(Label { text: text.into(), at, net });
        }
    }

    fn wire(&mut self, node: Node, from: [i32; 2], to: [i32; 2]) {
        self.out.wires.push(Wire { node, from, to });
    }
}
