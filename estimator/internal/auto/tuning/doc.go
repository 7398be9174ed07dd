// Package tuning holds the values that the auto method was tuned with, each with its reason.
// Constants of mathematics and of data layout stay beside the code that uses them.
package tuning
