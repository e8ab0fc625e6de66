//! One program for all the bench's tests, since linking each by itself takes longer than running.

mod analog;
mod board_files;
mod ch32v;
mod debugging;
mod drive_variants;
mod exports;
mod faults;
mod findings;
mod firmware_files;
mod fuses;
mod glass_files;
mod glass_ratings;
mod hints;
mod lessons;
mod links;
mod parts;
mod rigs;
mod running;
mod samples;
mod scope;
mod source_lines;
mod spice;
mod stepping;
mod support;
mod techniques;
