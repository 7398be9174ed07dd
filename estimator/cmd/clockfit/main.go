// Clockfit finds the offset between two clocks from a log of two-way timestamps.
//
// Run "clockfit -help" for its usage, or see docs/command.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/clockfit/clockfit/estimator/internal/note"
)

// The exit codes.
const (
	exitOK      = 0
	exitFailure = 1 // the input was refused, or the output could not be written
	exitUsage   = 2 // the command line is wrong

	exitMaskFailed    = 3
	exitMaskUnsettled = 4 // with -strict, the record cannot tell whether the clock passes
)

// console holds the standard streams.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	flags          *flag.FlagSet // set once the command's are known
}

// say writes a line to standard error.
func (c *console) say(format string, args ...any) {
	fmt.Fprintln(c.stderr, printable(note.Textf(format, args...).Render(c.flagFor)))
}

// commands are chosen by the first argument. Anything else is a log to analyse.
var commands = map[string]func(ctx context.Context, c *console, args []string) error{
	"retime":     runRetime,
	"stability":  runStability,
	"simulate":   runSimulate,
	"montecarlo": runMonteCarlo,
}

func main() {
	os.Exit(run(context.Background(), &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}, os.Args[1:]))
}

func run(ctx context.Context, c *console, args []string) int {
	name, command := "clockfit", runAnalyze
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "-help")
	}
	if len(args) > 0 && commands[args[0]] != nil {
		name, command, args = name+" "+args[0], commands[args[0]], args[1:]
	}
	err := command(ctx, c, args)
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return exitOK
	}
	if verdict, ok := errors.AsType[verdictError](err); ok {
		c.say("mask: %s", verdict.text)
		return verdict.exitCode
	}
	c.say("clockfit: %s", note.TextOfError(err))
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(c.stderr, "Run \"%s -help\" for the options.\n", name)
		return exitUsage
	}
	return exitFailure
}

// usageError is a fault of the command line, not of the input.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{note.Errorf(format, args...)} }

// verdictError ends a command that did its work, and found that the clock does not pass.
type verdictError struct {
	exitCode int
	text     string
}

func (e verdictError) Error() string { return e.text }
