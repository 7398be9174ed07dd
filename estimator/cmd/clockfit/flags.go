package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
	"unicode"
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

// plainWords rewords the flag package's errors as the other messages are worded.
var plainWords = strings.NewReplacer(
	"flag provided but not defined: ", "there is no option ",
	"flag needs an argument: ", "a value must follow ",
	" for flag -", " for -",
)

// parseFlags takes flags before and after the other arguments, and returns those.
// Asked for help, it prints it and returns flag.ErrHelp.
func parseFlags(c *console, f *flagSet, args []string) (operands []string, err error) {
	c.flags = f.FlagSet
	for {
		switch err := f.Parse(args); {
		case errors.Is(err, flag.ErrHelp):
			f.listNewFlags()
			fmt.Fprint(c.stdout, f.help.String())
			return nil, err
		case err != nil:
			return nil, usageError{errors.New(plainWords.Replace(err.Error()))}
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

func choices[T ~string](names []T) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = string(name)
	}
	return strings.Join(texts, ", ")
}

// flagFor names an option that a message marks as its flag: "the wrap bits option" becomes "the -wrap-bits option".
func (c *console) flagFor(key, words string) string {
	option, _, isValue := strings.Cut(key, "=")
	name := ""
	for _, r := range strings.ReplaceAll(option, ".", "-") {
		if unicode.IsUpper(r) {
			name += "-"
		}
		name += string(unicode.ToLower(r))
	}
	switch noun := words[strings.LastIndex(words, " ")+1:]; {
	case c.flags.Lookup(name) == nil:
	case noun == "option" || noun == "options":
		return "-" + name + " " + noun
	case !isValue:
		return "-" + name
	}
	return words
}
