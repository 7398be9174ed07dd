package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// flagSet is a flag.FlagSet whose help lists the flags in order, under headings.
type flagSet struct {
	*flag.FlagSet
	help   strings.Builder
	listed map[string]bool
}

func newFlagSet(introduction string) *flagSet {
	f := &flagSet{FlagSet: flag.NewFlagSet("clockfit", flag.ContinueOnError), listed: map[string]bool{}}
	f.SetOutput(io.Discard)
	f.help.WriteString(introduction)
	return f
}

// heading starts a part of the help, for the flags that are defined next.
func (f *flagSet) heading(title string) {
	f.listNewFlags()
	fmt.Fprintf(&f.help, "\n%s:\n", title)
}

func (f *flagSet) listNewFlags() {
	const indent = 28
	f.VisitAll(func(option *flag.Flag) {
		if !f.listed[option.Name] {
			f.listed[option.Name] = true
			value, usage := flag.UnquoteUsage(option)
			fmt.Fprintf(&f.help, "  %-*s%s\n", indent-2, "-"+option.Name+" "+value, wrap(usage, indent))
		}
	})
}

// parseFlags takes flags before and after the other arguments, and returns those.
// Asked for help, it prints it and returns flag.ErrHelp.
func parseFlags(c *console, f *flagSet, args []string) (operands []string, err error) {
	for {
		switch err := f.Parse(args); {
		case errors.Is(err, flag.ErrHelp):
			f.listNewFlags()
			fmt.Fprint(c.stdout, f.help.String())
			return nil, err
		case err != nil:
			return nil, usageError{err}
		}
		if taken := len(args) - f.NArg(); f.NArg() == 0 || taken > 0 && args[taken-1] == "--" {
			return append(operands, f.Args()...), nil
		}
		operands, args = append(operands, f.Arg(0)), f.Args()[1:]
	}
}

// parseOnlyFlags is parseFlags for a command that takes nothing else.
func parseOnlyFlags(c *console, f *flagSet, args []string) error {
	operands, err := parseFlags(c, f, args)
	if len(operands) > 0 {
		return usagef("unexpected argument %q", operands[0])
	}
	return err
}

// parsed defines a flag that stores what parse makes of its value.
func parsed[T any](f *flagSet, target *T, name, usage string, parse func(string) (T, error)) {
	f.Func(name, usage, func(text string) (err error) {
		*target, err = parse(text)
		return err
	})
}

// optional adapts a parser to an option that is nil unless given.
func optional[T any](parse func(string) (T, error)) func(string) (*T, error) {
	return func(text string) (*T, error) {
		value, err := parse(text)
		return &value, err
	}
}

// listOf adapts a parser to values with commas between them.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) (values []T, err error) {
		for item := range strings.SplitSeq(text, ",") {
			value, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			values = append(values, value)
		}
		return values, nil
	}
}

func parseName[T ~string](text string) (T, error) { return T(text), nil }

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, errors.New("want a number")
	}
	return x, nil
}

func parseCount(text string) (int, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x != float64(int32(x)) {
		return 0, errors.New("want a whole number")
	}
	return int(x), nil
}

// timeUnits gives each unit in seconds, as a fraction: dividing by 1e6 is exact where multiplying by 1e-6 is not.
var timeUnits = []struct {
	suffix       string
	times, parts float64
}{
	{"ps", 1, 1e12}, {"ns", 1, 1e9}, {"us", 1, 1e6}, {"µs", 1, 1e6}, {"μs", 1, 1e6}, {"ms", 1, 1e3},
	{"s", 1, 1}, {"min", 60, 1}, {"m", 60, 1}, {"h", 3600, 1}, {"d", 86400, 1}, {"", 1, 1},
}

// parseSeconds reads a time such as 1.5ms. A bare number is in seconds.
func parseSeconds(text string) (float64, error) {
	for _, unit := range timeUnits {
		if number, ok := strings.CutSuffix(text, unit.suffix); ok {
			if x, err := strconv.ParseFloat(strings.TrimSpace(number), 64); err == nil {
				return x * unit.times / unit.parts, nil
			}
		}
	}
	return 0, errors.New("want a time such as 250us, 1.5ms or 2s")
}

func choices[T ~string](names []T) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = string(name)
	}
	return strings.Join(texts, ", ")
}
