package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/clockfit/clockfit/estimator/simulate"
)

const simulateHelp = `clockfit simulate writes a synthetic log, with its true offset, to standard output.

Usage:
  clockfit simulate [-preset NAME] [options] > log.csv

The options change single values of the preset. A TIME is in seconds, or has a unit as in 250us.
The same options give the same log everywhere.

Presets:
`

func runSimulate(ctx context.Context, c *console, args []string) error {
	// The first pass finds the preset, and the second lays the other flags over it.
	var preset string
	var options simulate.Options
	if err := parseOnlyFlags(c, simulateFlags(&preset, &options), args); err != nil {
		return err
	}
	options, err := simulate.PresetOptions(preset)
	if err != nil {
		return usageError{err}
	}
	if err := parseOnlyFlags(c, simulateFlags(&preset, &options), args); err != nil {
		return err
	}
	run, err := simulate.Generate(ctx, options, nil)
	if err != nil {
		return usageError{err}
	}
	return run.WriteCSV(ctx, c.stdout, nil)
}

func simulateFlags(preset *string, o *simulate.Options) *flagSet {
	f := newFlagSet(simulateHelp)
	for _, p := range simulate.Presets() {
		fmt.Fprintf(&f.help, "  %-10s%s\n", p.Name, wrap(p.Description, 12))
	}
	number := func(target *float64, name, usage string) { parsed(f, target, name, usage, parseNumber) }
	time := func(target *float64, name, usage string) { parsed(f, target, name, usage, parseSeconds) }

	f.heading("The log")
	f.StringVar(preset, "preset", "", "`NAME` of the preset to start from (default: paper)")
	parsed(f, &o.Seed, "seed", "`N` chooses the random numbers (default: 1)", parseSeed)
	parsed(f, &o.Rows, "rows", "`N` exchanges", parseCount)
	time(&o.Start, "start", "the local clock's first reading, a `TIME`")
	time(&o.Interval, "interval", "mean `TIME` between exchanges")
	number(&o.Uneven, "uneven", "`SHARE` of that time which is random, from 0 to 1")
	time(&o.Turnaround, "turnaround", "mean `TIME` from t2 to t3")
	number(&o.Loss, "loss", "`SHARE` of the exchanges that are lost")

	f.heading("The clocks")
	time(&o.Offset, "offset", "θ at the start, a `TIME`")
	time(&o.Sigma, "sigma", "the paper's σ: each floor's random step per exchange, a `TIME`")
	number(&o.Skew, "skew", "the remote clock runs fast by `PPM`")
	number(&o.Wander, "wander", "the skew's random change over one second, in `PPM`")
	number(&o.Cycle, "cycle", "amplitude of the skew's temperature cycle, in `PPM`")
	time(&o.CyclePeriod, "cycle-period", "the `TIME` that the cycle takes")
	time(&o.Tick, "tick", "stamps are multiples of this `TIME`")

	f.heading("The network (backward is as forward, unless the preset or an option says otherwise)")
	time(&o.Delay, "delay", "d: the least one-way `TIME`")
	time(&o.Asymmetry, "asymmetry", "forward minus backward least delay, a `TIME`")
	parsed(f, &o.Law, "law", "`NAME` of the delays' law: "+choices(simulate.Laws()), parseName)
	parsed(f, &o.LawBackward, "law-backward", "`NAME` of the backward law", parseName)
	number(&o.Lambda, "lambda", "`RATE` per second: 1 over the mean delay above the least")
	number(&o.LambdaBackward, "lambda-backward", "the backward `RATE`")
	number(&o.Shape, "shape", "the law's shape `X`; 0 takes its default")
	number(&o.ShapeBackward, "shape-backward", "the backward law's shape `X`")

	f.heading("Moving delays (a backward period is 0.618 times the forward one)")
	time(&o.SlideForward, "slide-forward", "the forward floor rises smoothly by this `TIME`, and returns")
	time(&o.SlideBackward, "slide-backward", "the backward floor rises smoothly by this `TIME`, and returns")
	time(&o.SlidePeriod, "slide-period", "the `TIME` that a forward rise and return take")
	time(&o.SlotForward, "slot-forward", "the forward wait for a slot grows to this `TIME`, and starts again")
	time(&o.SlotBackward, "slot-backward", "the backward wait for a slot grows to this `TIME`, and starts again")
	time(&o.SlotPeriod, "slot-period", "the `TIME` that a tooth of the forward sawtooth takes")
	time(&o.HandoverForward, "handover-forward", "a handover puts the forward floor up to this `TIME` above its lowest")
	time(&o.HandoverBackward, "handover-backward", "a handover puts the backward floor up to this `TIME` above its lowest")
	time(&o.HandoverInterval, "handover-interval", "`TIME` between handovers")

	f.heading("Congestion and faults")
	number(&o.BurstShare, "burst-share", "`SHARE` of the time that a direction is congested")
	time(&o.BurstLength, "burst-length", "mean `TIME` that a burst lasts")
	time(&o.BurstForward, "burst-forward", "mean `TIME` that a burst adds to a forward delay")
	time(&o.BurstBackward, "burst-backward", "mean `TIME` that a burst adds to a backward delay")
	number(&o.BadStamps, "bad-stamps", "`SHARE` of the exchanges that have a wrong stamp")
	time(&o.BadStampSize, "bad-stamp-size", "typical `TIME` that such a stamp is out by")
	parsed(f, &o.Changes, "changes", "none, or a `LIST` of KIND:SIZE@SHARE, such as remote-step:-15ms@0.25,gap:1h@0.5; "+
		"the kinds are local-step, remote-step, forward-route, backward-route, route and gap", parseChanges)
	return f
}

func parseChanges(text string) ([]simulate.Change, error) {
	if text == "none" {
		return nil, nil
	}
	return listOf(func(item string) (simulate.Change, error) {
		kind, rest, _ := strings.Cut(item, ":")
		sizeText, atText, _ := strings.Cut(rest, "@")
		size, sizeErr := parseSeconds(sizeText)
		at, atErr := parseNumber(atText)
		if sizeErr != nil || atErr != nil {
			return simulate.Change{}, errors.New("want KIND:SIZE@SHARE, such as remote-step:-15ms@0.25")
		}
		return simulate.Change{Kind: simulate.ChangeKind(kind), At: at, Size: size}, nil
	})(text)
}
