//! Damaged archives, from fixed seeds.

use rig::Rig;
use septet::*;
use testkit::samples::{for_damaged_copies, rich_archive};

#[test]
fn the_client_and_the_driver_survive_damaged_archives() {
    for_damaged_copies(&rich_archive(), 500, |mut bytes| {
        let rig = Rig::new();
        let mut sound = rig.client(40_000);
        sound.start().unwrap();
        if sound.mount_reader(&mut bytes).is_ok() {
            let items: [Item; 4] = [
                GroupId(0).into(),
                SequenceId(0).into(),
                SequenceArchiveId(0).into(),
                WaveArchiveId(0).into(),
            ];
            for item in items {
                _ = sound.load(item);
            }
            let sources: [Source; 4] = [
                SequenceId(0).into(),
                EffectId(SequenceArchiveId(0), 0).into(),
                StreamId(0).into(),
                WaveId(WaveArchiveId(0), 0).into(),
            ];
            for source in sources {
                _ = sound.play(source);
            }
            rig.run(0.1, || _ = sound.update());
        }
        sound.unmount().unwrap();
        assert_eq!(sound.memory_used(), 0);
    });
}
