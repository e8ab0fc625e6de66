//! A board, as a circuit to draw.

use bench::Board;
use bench::value::{Unit, show};
use draw::schematic::{Circuit, Net};
use parts::Figure;

pub fn of(board: &Board) -> Circuit {
    let chip = board.chip.spec();
    let nets = board.nets.iter().map(|net| {
        let pin = chip.pins.iter().find(|pin| Some(pin.number) == net.pin);
        Net { name: net.name.clone(), pin: pin.map(|pin| pin.name.into()) }
    });
    let electrodes = board.glass.electrodes().map(str::to_owned);
    let mut circuit = Circuit {
        chip: chip.name.into(),
        nets: nets.collect(),
        electrodes: electrodes.zip(board.electrode_nets.iter().copied()).collect(),
        ..Circuit::default()
    };
    for resistor in &board.resistors {
        circuit.add_passive(&Figure::RESISTOR, show(resistor.value, Unit::Ohms), resistor.ends);
    }
    for capacitor in &board.capacitors {
        circuit.add_passive(
            &Figure::CAPACITOR,
            show(capacitor.value, Unit::Farads),
            capacitor.ends,
        );
    }
    circuit.add_parts(&board.parts());
    circuit
}

#[cfg(test)]
mod tests {
    use draw::schematic::{Area, Node, Schematic, Wire};
    use parts::{KINDS, Part};

    use super::*;

    fn check(name: &str, circuit: &Circuit) {
        let sheet = Schematic::of(circuit);
        let overlap = |a: &Area, b: &Area| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
        let line = |&Wire { from: [x, y], to: [u, v], .. }: &Wire, margin: i32| {
            [x.min(u) - margin, y.min(v) - margin, x.max(u) + margin, y.max(v) + margin]
        };
        let areas = sheet.occupied();
        for (index, a) in areas.iter().enumerate() {
            let [width, height] = sheet.size;
            assert!(a[0] >= 0 && a[1] >= 0 && a[2] <= width && a[3] <= height, "{name}: {a:?}");
            assert_eq!(areas[..index].iter().find(|b| overlap(a, b)), None, "{name}: {a:?}");
            assert_eq!(sheet.wires.iter().find(|w| overlap(a, &line(w, 0))), None, "{name}: {a:?}");
        }
        for a in &sheet.wires {
            let touches = |b: &&Wire| a.node != b.node && overlap(&line(a, 1), &line(b, 1));
            assert_eq!(sheet.wires.iter().find(touches), None, "{name}: {a:?}");
        }
        let drawn = sheet.symbols.iter().filter(|symbol| symbol.transform.contains("rotate"));
        assert_eq!(drawn.count(), circuit.parts.len(), "{name}");
        assert_eq!(sheet.bodies.len(), 2 + circuit.boxes.len(), "{name}");
    }

    #[test]
    fn nothing_overlaps_on_the_built_in_boards() {
        for board in bench::BOARDS {
            check(board.name, &of(&Board::built_in(board.name).unwrap()));
        }
    }

    #[test]
    fn nothing_overlaps_on_random_boards() {
        let mut state = 1_u64;
        let mut below = |limit: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 33) as usize % limit
        };
        for round in 0..100 {
            let count = if round == 0 { 128 } else { 1 + below(24) };
            let longest = [4, 32][round % 2];
            let mut circuit = Circuit { chip: "chip".into(), ..Circuit::default() };
            for net in 0..count {
                let pin = (below(2) == 0).then(|| format!("P{net}"));
                circuit.nets.push(Net { name: "n".repeat(1 + below(longest)), pin });
                circuit.electrodes.extend((below(2) == 0).then(|| ("SEG".into(), below(count))));
            }
            for _ in 0..below(4 * count) {
                let (choice, name) = (below(KINDS.len() + 2), "c".repeat(below(longest)));
                let mut end = || match below(6) {
                    0 => Node::Vcc,
                    1 => Node::Ground,
                    _ => Node::Net(below(count)),
                };
                let Some(&kind) = KINDS.get(choice) else {
                    let figure = [&Figure::RESISTOR, &Figure::CAPACITOR][choice - KINDS.len()];
                    circuit.add_passive(figure, name, [end(), end()]);
                    continue;
                };
                let leads = kind.leads.iter().map(|_| Some(end())).collect();
                let values = kind.parameters.iter().map(|it| it.default.or(Some(1.0))).collect();
                circuit.add_parts(&[Part { kind, name, leads, values, supply_v: None }]);
            }
            check(&format!("round {round}"), &circuit);
        }
    }
}
