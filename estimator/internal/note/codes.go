package note

// Code names a kind of note for programs. A released code never changes. The manual explains each.
type Code string

// Any file.
const (
	Skipped        Code = "skipped"
	GzipCutShort   Code = "gzip-cut-short"
	JSONCutShort   Code = "json-cut-short"
	GzipTrailer    Code = "gzip-trailer"
	OptionsUnused  Code = "options-unused"
	Untimed        Code = "untimed"
	SignReversed   Code = "sign-reversed"
	ZoneAssumed    Code = "zone-assumed"
	Unsynchronised Code = "unsynchronised"
	LeapSecond     Code = "leap-second"
)

// Tables.
const (
	TitleSkipped       Code = "title-skipped"
	KnownHeader        Code = "known-header"
	ShortHeader        Code = "short-header"
	ColumnsAssumed     Code = "columns-assumed"
	ColumnsFromResults Code = "columns-from-results"
	RivalColumns       Code = "rival-columns"
	PairsAssumed       Code = "pairs-assumed"
	ThreeStamps        Code = "three-stamps"
	MasterIsLocal      Code = "master-is-local"
	OffsetSign         Code = "offset-sign"
	SourceColumn       Code = "source-column"
	UnitFromSize       Code = "unit-from-size"
	UnitFromRate       Code = "unit-from-rate"
	UnitFromColumn     Code = "unit-from-column"
	UnitAssumed        Code = "unit-assumed"
	UnitsDiffer        Code = "units-differ"
	DecimalAssumed     Code = "decimal-assumed"
	DateOrderAssumed   Code = "date-order-assumed"
	FractionPadded     Code = "fraction-padded"
	Rounded            Code = "rounded"
	Wrapped            Code = "wrapped"
	WithinTheSecond    Code = "within-the-second"
	EpochsAligned      Code = "epochs-aligned"
	SummerTime         Code = "summer-time"
	Sorted             Code = "sorted"
	NotationChanges    Code = "notation-changes"
	StampStandsStill   Code = "stamp-stands-still"
	TimesGoBack        Code = "times-go-back"
	RatesDiffer        Code = "rates-differ"
	OddRoundTrips      Code = "odd-round-trips"
	ColumnsSwapped     Code = "columns-swapped"
	DelaysClipped      Code = "delays-clipped"
	OffsetJumps        Code = "offset-jumps"
)

// The output of tools.
const (
	Steered               Code = "steered"
	MaybeSteered          Code = "maybe-steered"
	ServoOffset           Code = "servo-offset"
	FilteredOffsets       Code = "filtered-offsets"
	NoRoundTrip           Code = "no-round-trip"
	ChronyRounding        Code = "chrony-rounding"
	OneRemoteStamp        Code = "one-remote-stamp"
	Repeats               Code = "repeats"
	Summaries             Code = "summaries"
	Uptime                Code = "uptime"
	NoDate                Code = "no-date"
	SeveralBoots          Code = "several-boots"
	SeveralServers        Code = "several-servers"
	SeveralLocalAddresses Code = "several-local-addresses"
)

// Captures.
const (
	CaptureClock     Code = "capture-clock"
	ClientClock      Code = "client-clock"
	CapturedAtServer Code = "captured-at-server"
	TwoCaptureClocks Code = "two-capture-clocks"
	CaptureCutShort  Code = "capture-cut-short"
	CaptureDamaged   Code = "capture-damaged"
	LinkType         Code = "link-type"
	SparePackets     Code = "spare-packets"
	AnsweredHere     Code = "answered-here"
	OtherSlaves      Code = "other-slaves"
	OwnSlave         Code = "own-slave"
	SeveralSlaves    Code = "several-slaves"
	PTPMaster        Code = "ptp-master"
	PeerDelay        Code = "peer-delay"
	NotTheMaster     Code = "not-the-master"
	SharedSync       Code = "shared-sync"
	TAI              Code = "tai"
	ArbitraryEpoch   Code = "arbitrary-epoch"
)

// Several files.
const (
	FilesJoined        Code = "files-joined"
	FileUnused         Code = "file-unused"
	FilesOverlap       Code = "files-overlap"
	FileOrderAssumed   Code = "file-order-assumed"
	FilesGap           Code = "files-gap"
	FilesJump          Code = "files-jump"
	FilesShareNoSource Code = "files-share-no-source"
)

// Several sources.
const (
	SeveralSources    Code = "several-sources"
	DefaultSource     Code = "default-source"
	SourcesDiffer     Code = "sources-differ"
	Outvoted          Code = "outvoted"
	NoMajority        Code = "no-majority"
	NoMajorityAtTimes Code = "no-majority-at-times"
	RivalSources      Code = "rival-sources"
	OneSource         Code = "one-source"
	ManySources       Code = "many-sources"
	CombinedByRow     Code = "combined-by-row"
)

// Stability.
const (
	ColumnHeader          Code = "column-header"
	FrequencyAboveOne     Code = "frequency-above-one"
	UnevenTimes           Code = "uneven-times"
	StabilitySnapped      Code = "stability-snapped"
	StabilityCrowded      Code = "stability-crowded"
	StabilityGaps         Code = "stability-gaps"
	StabilityPartialTerms Code = "stability-partial-terms"
	StabilitySteps        Code = "stability-steps"
	StabilityUnlocked     Code = "stability-unlocked"
	StabilityOutliers     Code = "stability-outliers"
	StabilityBadStamps    Code = "stability-bad-stamps"
	StabilityDrift        Code = "stability-drift"
	StabilityNetwork      Code = "stability-network"
	StabilityOneSource    Code = "stability-one-source"
	TausRounded           Code = "taus-rounded"
	TausWithoutTerms      Code = "taus-without-terms"
	TausImpossible        Code = "taus-impossible"
	TausSparse            Code = "taus-sparse"
)

// Any result.
const (
	UnusedOption      Code = "unused-option"
	AsymmetryTooLarge Code = "asymmetry-too-large"
	RoughModel        Code = "rough-model"
	TimeRunsBackwards Code = "time-runs-backwards"
	ManyEvents        Code = "many-events"
	LiveRefused       Code = "live-refused"
	LiveOutOfOrder    Code = "live-out-of-order"
)

// The auto method.
const (
	FewExchanges    Code = "few-exchanges"
	OutOfOrder      Code = "out-of-order"
	CoarseStamps    Code = "coarse-stamps"
	CoarseTimes     Code = "coarse-times"
	TruncatedStamps Code = "truncated-stamps"
	MovingFloor     Code = "moving-floor"
	ClockOrDelay    Code = "clock-or-delay"
	RestlessOffset  Code = "restless-offset"
	RateChanges     Code = "rate-changes"
	WildSpell       Code = "wild-spell"
	FewRows         Code = "few-rows"
	ClockOrNoise    Code = "clock-or-noise"
	ServoNoise      Code = "servo-noise"
	SeveralSpells   Code = "several-spells"
	TimesRestart    Code = "times-restart"
	UnlockedRows    Code = "unlocked-rows"
	NeverLocked     Code = "never-locked"
	EndsUnlocked    Code = "ends-unlocked"
	UnsettledFit    Code = "unsettled-fit"
	ExtremeSkew     Code = "extreme-skew"
	NoFit           Code = "no-fit"
)

// The paper's methods.
const (
	AssumesNoSkew            Code = "assumes-no-skew"
	AssumesConstantOffset    Code = "assumes-constant-offset"
	AssumesNoSteps           Code = "assumes-no-steps"
	AssumesEvenSpacing       Code = "assumes-even-spacing"
	AssumesExponentialDelays Code = "assumes-exponential-delays"
)

// Retiming.
const (
	OutsideLog      Code = "outside-log"
	OtherClock      Code = "other-clock"
	AcrossStep      Code = "across-step"
	RowsOutOfOrder  Code = "rows-out-of-order"
	RowsUnordered   Code = "rows-unordered"
	TooManyBoots    Code = "too-many-boots"
	UnreadableTimes Code = "unreadable-times"
	TooCoarse       Code = "too-coarse"
	PastMidnight    Code = "past-midnight"
	SplitTime       Code = "split-time"
	DroppedZeros    Code = "dropped-zeros"
	DamagedText     Code = "damaged-text"
	UntimedLog      Code = "untimed-log"
	ClockHasNoDate  Code = "clock-has-no-date"
	LapAssumed      Code = "lap-assumed"
	DirectionChosen Code = "direction-chosen"
	RowOrder        Code = "row-order"
	OtherTimes      Code = "other-times"
	CommentedTimes  Code = "commented-times"
	CounterWraps    Code = "counter-wraps"
	DateOrder       Code = "date-order"
	LogHasNoDate    Code = "log-has-no-date"
)
