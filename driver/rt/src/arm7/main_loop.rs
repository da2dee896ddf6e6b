//! The loop that runs the driver.

use super::runtime::Runtime;
use super::{cpu, keys, sleep};
use crate::registers::{Arm7Keys, VCOUNT};
use septet::arm7::{Driver, TickWatch};

/// Runs the driver, for an ARM7 program that has work of its own between ticks.
///
/// ```no_run
/// use septet_rt::arm7::MainLoop;
///
/// fn run_with_own_work() -> ! {
///     let mut main_loop = MainLoop::take().expect("nothing else has taken it");
///     loop {
///         main_loop.wait_for_tick();
///         main_loop.tick();
///         // The program's own work goes here, and must be done before the next tick.
///     }
/// }
///
/// septet_rt::arm7_main!(run_with_own_work);
/// ```
pub struct MainLoop {
    runtime: Runtime,
    watch: TickWatch,
}

impl MainLoop {
    /// Resets the hardware and starts the timer. After the first call it gives `None`.
    #[inline(always)]
    pub fn take() -> Option<Self> {
        // SAFETY: the parts stay private, so the registers hear only from the driver, and the
        // driver only from the FIFO.
        let runtime = unsafe { Runtime::take_unchecked() }?;
        Some(Self { runtime, watch: TickWatch::new() })
    }

    /// Serves the ARM9, halted when there is nothing to do, until a tick is due.
    #[inline(always)]
    pub fn wait_for_tick(&mut self) {
        self.runtime.wait_for_tick();
    }

    /// Moves all sound on by one tick, and tells the ARM9 of X, Y and the lid.
    ///
    /// If ticks were missed since the last call, it puts streams back in step. If the game asks for
    /// sleep, it returns once the lid has opened.
    #[inline(always)]
    pub fn tick(&mut self) {
        let runtime = &mut self.runtime;
        let lost = self.watch.ticks_lost(runtime.cycles_into_tick(), VCOUNT.read());
        if lost != 0 {
            runtime.driver.ticks_lost(lost, &runtime.registers);
        }
        runtime.driver.tick(&runtime.registers);
        runtime.driver.report_load(runtime.cycles_into_tick(), &runtime.registers);

        let keys = keys::read();
        keys::show_to_arm9(keys);
        if keys.contains(Arm7Keys::LID_SHUT) && sleep::is_requested() {
            sleep::until_lid_opens(runtime);
        }
    }

    /// Bus cycles since the present tick was due.
    #[inline(always)]
    pub fn cycles_into_tick(&self) -> u32 {
        self.runtime.cycles_into_tick()
    }

    /// The driver, to look at.
    pub fn driver(&self) -> &Driver {
        self.runtime.driver
    }
}

/// Runs the driver for ever.
pub fn run() -> ! {
    let Some(mut main_loop) = MainLoop::take() else { cpu::stop() };
    loop {
        main_loop.wait_for_tick();
        main_loop.tick();
    }
}
