//! SoundFonts: small ones that are made here, and real ones beside FluidSynth.

mod builder;
mod general_midi;
mod generators;
mod real_fonts;

use testkit::support::*;

type Zones<'a> = &'a [&'a [(u16, i16)]];

/// Presets of a bank, a number and zones, over instruments. Samples 0 and 1 are 440 and 660 Hz at key 69.
pub fn font(presets: &[(u16, u16, Zones)], instruments: &[Zones]) -> Vec<u8> {
    let chunk = |tag: &[u8], body: &[u8]| [tag, &(body.len() as u32).to_le_bytes(), body].concat();
    let halves = |values: &[u16]| bytemuck::cast_slice::<_, u8>(values).to_vec();
    let tables = |all: Vec<(Vec<u8>, Zones)>, padding: usize| {
        let (mut heads, mut bags, mut generators) = (Vec::new(), Vec::new(), Vec::new());
        for (numbers, zones) in all
            .iter()
            .map(|(numbers, zones)| (&numbers[..], *zones))
            .chain([(&all[0].0[..], &[&[][..]][..])])
        {
            heads.extend(
                [
                    b"<b>\"\n../name\0\0\0\0\0\0\0\0",
                    numbers,
                    &halves(&[bags.len() as u16 / 4]),
                    &vec![0; padding],
                ]
                .concat(),
            );
            for zone in zones {
                bags.extend(halves(&[generators.len() as u16 / 4, 0]));
                generators.extend(
                    zone.iter().flat_map(|&(generator, value)| halves(&[generator, value as u16])),
                );
            }
        }
        [heads, bags, generators]
    };
    let [phdr, pbag, pgen] = tables(
        presets.iter().map(|&(bank, number, zones)| (halves(&[number, bank]), zones)).collect(),
        12,
    );
    let [inst, ibag, igen] =
        tables(instruments.iter().map(|&zones| (Vec::new(), zones)).collect(), 0);
    let data: Vec<i16> = [440.0, 660.0]
        .iter()
        .flat_map(|&pitch| sine(pitch, 22000.0, 1400, None).channels.remove(0))
        .map(|it| it as i16)
        .collect();
    let header = |start: u16| {
        [
            vec![0; 20],
            halves(&[
                start,
                0,
                start + 1400,
                0,
                start + 100,
                0,
                start + 300,
                0,
                22000,
                0,
                69,
                0,
                1,
            ]),
        ]
        .concat()
    };
    let parts = [
        (b"phdr", phdr),
        (b"pbag", pbag),
        (b"pgen", pgen),
        (b"inst", inst),
        (b"ibag", ibag),
        (b"igen", igen),
        (b"shdr", [header(0), header(1400)].concat()),
    ];
    let lists = [
        [b"sdta", &chunk(b"smpl", bytemuck::cast_slice(&data))[..]].concat(),
        [b"pdta".to_vec(), parts.map(|(tag, body)| chunk(tag, &body)).concat()].concat(),
    ];
    chunk(b"RIFF", &[b"sfbk".to_vec(), lists.map(|list| chunk(b"LIST", &list)).concat()].concat())
}

pub const LOOPED: [(u16, i16); 2] = [(54, 1), (53, 0)];
