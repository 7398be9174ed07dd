package logfile

// toolFormats are tried in order, the binary ones first, before JSON records and tables.
var toolFormats = []format{}
