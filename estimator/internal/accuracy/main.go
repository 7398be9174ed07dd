// Accuracy measures every method on logs whose true offset is known, and prints the results of docs/accuracy.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
)

func main() {
	seeds := flag.Int("seeds", 20, "logs of each kind; short logs and mixtures get five times as many")
	only := flag.String("only", "", "kinds to run, with commas between them (default all)")
	folder := flag.String("folder", "", "score the logs in this folder, which must hold their true offset, and simulate none")
	flag.Parse()
	if *seeds < 1 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(context.Background(), os.Stdout, *folder, *only, *seeds); err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, w io.Writer, folder, only string, seeds int) (err error) {
	tables := simulatedTables()
	switch {
	case folder != "" && only != "":
		err = errors.New("-only names simulated kinds, so it cannot go with -folder")
	case folder != "":
		tables, err = folderTables(ctx, folder)
		seeds = 1
	case only != "":
		err = keepKinds(tables, strings.Split(only, ","))
	}
	if err != nil {
		return err
	}
	page := "## Results\n"
	for _, t := range tables {
		rows, err := t.measure(ctx, seeds)
		if err != nil {
			return err
		}
		page += t.markdown(rows)
	}
	_, err = io.WriteString(w, page)
	return err
}
