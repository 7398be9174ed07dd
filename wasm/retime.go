//go:build js && wasm

package main

import "github.com/clockfit/clockfit/estimator/analysis"

func checkRetime(c *call) (any, error) {
	var options analysis.RetimeOptions
	if err := c.decodeOptions(&options); err != nil {
		return nil, err
	}
	return nil, options.Check()
}

func retime(c *call, result *analysis.Result) (any, error) {
	options := analysis.RetimeOptions{Size: c.Size, Progress: c.progress(0, 1)}
	if err := c.decodeOptions(&options); err != nil {
		return nil, err
	}
	return result.Retime(c.ctx, c, c.input(), options)
}

func previewRetime(c *call, result *analysis.Result) (any, error) {
	var options analysis.RetimeOptions
	if err := c.decodeOptions(&options); err != nil {
		return nil, err
	}
	return result.PreviewRetime(c.ctx, c.input(), options)
}
