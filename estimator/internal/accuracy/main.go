// Accuracy measures every method on logs whose true offset is known, and prints the results of docs/accuracy.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"
)

func main() {
	seeds := flag.Int("seeds", 20, "logs of each simulated kind; short logs and mixtures get five times as many")
	only := flag.String("only", "", "kinds to run, with commas between them (default all)")
	folder := flag.String("folder", "", "score the logs in this folder, which must hold their true offset, and simulate none")
	flag.Parse()
	if *seeds < 1 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	text, err := report(context.Background(), *folder, *only, *seeds)
	if err == nil {
		_, err = fmt.Print("## Results\n", text)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(1)
	}
}

func report(ctx context.Context, folder, only string, seeds int) (text string, err error) {
	tables, closing := simulatedTables(), ""
	switch {
	case folder != "" && only != "":
		err = errors.New("-only names simulated kinds, so it cannot go with -folder")
	case folder != "":
		tables, closing, err = folderTables(ctx, folder)
		seeds = 1
	case only != "":
		err = keepKinds(tables, strings.Split(only, ","))
	default:
		closing, err = studyTable(ctx, seeds)
	}
	if err != nil {
		return "", err
	}
	for _, t := range tables {
		rows, err := t.measure(ctx, seeds)
		if err != nil {
			return "", err
		}
		text += t.markdown(rows)
	}
	return text + closing, nil
}
