package logfile

import (
	"context"
	"errors"
	"io"

	"github.com/clockfit/clockfit/estimator/internal/collect"
)

func (f *File) readRecords(_ context.Context, _ []byte, _ io.Reader, _ *collect.Collector, _ Options) error {
	return errors.New("tables cannot be read yet")
}
