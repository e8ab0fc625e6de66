// The chips that the compiler builds for. A test of core/chips writes chips.json from their tables.

import list from "./chips.json" with { type: "json" };

export interface Chip {
  /** As the data sheet and avr-libc's macro spell it. */
  title: string;
  architecture: string;
  flashBytes: number;
  ramStart: number;
  ramBytes: number;
  eepromBytes: number;
}

export const CHIPS = new Map<string, Chip>(list.map((chip) => [chip.name, chip]));

export function chipNamed(name: string): Chip {
  const chip = CHIPS.get(name);
  if (!chip) throw new Error(`there is no chip ${name}`);
  return chip;
}
