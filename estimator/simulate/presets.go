package simulate

// Preset is a named set of options.
type Preset struct {
	Name        string  `json:"name"`
	Title       string  `json:"title"`
	Description string  `json:"description"`
	Options     Options `json:"options"`
}

// PresetOptions returns the options of the named preset. The empty name gives the paper's model.
func PresetOptions(name string) (Options, error) {
	var names []string
	for _, preset := range Presets() {
		if name == "" || name == preset.Name {
			return preset.Options, nil
		}
		names = append(names, preset.Name)
	}
	return Options{}, checkChoice("{preset option}", name, names)
}

const (
	ms = 1e-3
	us = 1e-6
	ns = 1e-9

	newYear2026 = 1_767_225_600 // in Unix time
)

// Presets returns all presets, the paper's model first.
func Presets() []Preset {
	return []Preset{
		{"paper", "The paper's model", "Exponential delays, and an offset that takes a random step at each exchange.", Options{
			Seed: 1, Rows: 200, Interval: 1, Offset: 0.3, Sigma: 0.01, Delay: 1, Lambda: 10,
		}},
		{"office", "Office network", "Two computers on one switch, with software stamps and ordinary crystals.", Options{
			Seed: 1, Rows: 3600, Start: newYear2026, Interval: 1, Uneven: 0.01, Turnaround: 30 * us,
			Offset: 12.3 * ms, Skew: 17, Wander: 0.0008,
			Delay: 110 * us, Law: Gamma, Shape: 1.6, Lambda: 1 / (35 * us),
		}},
		{"internet", "Across the internet", "A distant time server, with lost packets and a forward route that changes and changes back.", Options{
			Seed: 1, Rows: 3000, Start: newYear2026, Interval: 16, Uneven: 0.05, Turnaround: 60 * us, Loss: 0.02,
			Offset: -48 * ms, Skew: -6.5, Wander: 0.0004,
			Delay: 21 * ms, Law: Lognormal, Shape: 1.2, Lambda: 1 / (0.9 * ms), LambdaBackward: 1 / (1.4 * ms),
			Changes: []Change{{ForwardRoute, 0.45, 5.5 * ms}, {ForwardRoute, 0.7, -5.5 * ms}},
		}},
		{"wireless", "Busy Wi-Fi", "Heavy-tailed delays, and bursts of congestion that are worst on the way out.", Options{
			Seed: 1, Rows: 4000, Start: newYear2026, Interval: 0.5, Uneven: 0.1, Turnaround: 150 * us, Loss: 0.06,
			Offset: 0.84, Skew: 31, Wander: 0.003,
			Delay: 1.1 * ms, Law: Pareto, Shape: 1.8, Lambda: 1 / (2.2 * ms),
			BurstShare: 0.2, BurstLength: 40, BurstForward: 45 * ms, BurstBackward: 8 * ms,
		}},
		{"ptp", "PTP through switches", "Hardware stamps with an 8 ns tick, behind five loaded switches that know no PTP.", Options{
			Seed: 1, Rows: 9600, Start: newYear2026, Interval: 1.0 / 16, Uneven: 0.001, Turnaround: 2 * ms,
			Offset: 4.2 * us, Skew: 0.35, Wander: 0.0002, Tick: 8 * ns,
			Delay: 14 * us, Law: Queues, Shape: 5, Lambda: 1 / (15 * us),
		}},
		{"cable", "Direct cable", "Hardware stamps on one link: nanoseconds of noise, uniform one way and with two humps the other.", Options{
			Seed: 1, Rows: 4800, Start: newYear2026, Interval: 1.0 / 8, Turnaround: 400 * us,
			Offset: -730 * ns, Skew: 0.012, Wander: 0.00005,
			Delay: 520 * ns, Law: Uniform, LawBackward: TwoHumps, Lambda: 1 / (20 * ns),
		}},
		{"sensor", "Outdoor sensor", "A watch crystal that follows the temperature, counts from power-on and is silent for an hour.", Options{
			Seed: 1, Rows: 2880, Start: newYear2026, Interval: 30, Uneven: 0.3, Turnaround: 12 * ms, Loss: 0.12,
			Offset: 5400 - newYear2026, Skew: -22, Wander: 0.002, Cycle: 4, CyclePeriod: 6 * 3600, Tick: 1.0 / 32768,
			Delay: 2.4 * ms, Law: Gaussian, Lambda: 1 / (0.6 * ms),
			Changes: []Change{{Gap, 0.6, 3600}},
		}},
		{"browser", "Web page", "A page that pings its server at random moments, with stamps in whole milliseconds.", Options{
			Seed: 1, Rows: 300, Start: newYear2026, Interval: 2, Uneven: 1, Turnaround: 1.5 * ms,
			Offset: -1.92, Skew: 9, Wander: 0.001, Tick: 1 * ms,
			Delay: 14 * ms, Law: Lognormal, Shape: 0.9, Lambda: 1 / (4 * ms),
		}},
		{"faults", "Steps and bad stamps", "Each clock is stepped once, the route changes, and a few stamps are wrong.", Options{
			Seed: 1, Rows: 3000, Start: newYear2026, Interval: 2, Uneven: 0.02, Turnaround: 50 * us,
			Offset: 6 * ms, Skew: 2.4, Wander: 0.001,
			Delay: 3 * ms, Lambda: 1 / (250 * us), BadStamps: 0.002, BadStampSize: 20 * ms,
			Changes: []Change{{RemoteStep, 0.25, -15 * ms}, {Route, 0.5, 1.8 * ms}, {LocalStep, 0.8, -9 * ms}},
		}},
		{"uplink", "Shared uplink", "A standing queue that swells and drains, so that each floor slides, most of all on the way out.", Options{
			Seed: 1, Rows: 3600, Start: newYear2026, Interval: 1, Uneven: 0.02, Turnaround: 60 * us, Loss: 0.01,
			Offset: 23 * ms, Skew: -11, Wander: 0.0008,
			Delay: 6 * ms, Law: Gamma, Shape: 1.5, Lambda: 1 / (300 * us),
			SlideForward: 2 * ms, SlideBackward: 0.5 * ms, SlidePeriod: 600,
		}},
		{"cellular", "Cellular modem", "Packets wait for a radio slot that slides against the sender's timer, which gives a sawtooth.", Options{
			Seed: 1, Rows: 3600, Start: newYear2026, Interval: 1, Turnaround: 80 * us, Loss: 0.01,
			Offset: -140 * ms, Skew: 14, Wander: 0.001,
			Delay: 12 * ms, Law: Lognormal, Shape: 0.8, Lambda: 1 / (400 * us),
			SlotForward: 5 * ms, SlotBackward: 1 * ms, SlotPeriod: 250,
		}},
		{"satellite", "Low-orbit satellites", "A handover every 15 seconds gives each direction a new floor.", Options{
			Seed: 1, Rows: 4800, Start: newYear2026, Interval: 0.25, Uneven: 0.02, Turnaround: 60 * us, Loss: 0.015,
			Offset: 31 * ms, Skew: 8, Wander: 0.001,
			Delay: 11 * ms, Law: Gamma, Shape: 2, Lambda: 1 / (1.5 * ms), LambdaBackward: 1 / (1 * ms),
			HandoverForward: 6 * ms, HandoverBackward: 4 * ms, HandoverInterval: 15,
		}},
	}
}
