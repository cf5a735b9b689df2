package drawing

// The measures of a picture are in points. They are matters of taste, set by eye, as are the
// strokes of each glyph (a support, an arrow, a tick), which stand where the glyph is drawn.
const (
	fontSize = 9.0
	// midline is the height of the middle of a line of text over its baseline, in ems.
	midline = 0.29

	// A scheme fills this box, which fits the line of a report, unless its bars need more.
	schemeWidth, schemeHeight = 420, 300
	// Three bars in four are at least this long: bare, with a force on them, and with a name.
	bareBar, barWithForce, barWithName = 18.0, 42, 76
	// A crowded scheme is enlarged by this factor, so many times at most.
	enlargement, mostEnlargements = 1.25, 6

	jointRadius = 2.2
	// A plain bar has the first width. A force adds up to forceWidth to stressedWidth.
	barWidth, stressedWidth, forceWidth = 1.2, 0.9, 3.6
	// The arrow of a load grows with it, by up to loadGrowth.
	shortestLoad, loadGrowth          = 17, 12
	weightArrow, bandWidth            = 11.0, 6
	shortestVelocity, longestVelocity = 9, 30
	// The greatest displacement is drawn as a share of the scheme's size, up to a length.
	motionShare, longestMotion = 0.08, 60
	// An influence line has this height from its lowest point to its highest.
	influenceHeight = 56
	// A shorter step gets no dimension line.
	shortestDimension = 6
	// A caption is wrapped to the width of the scheme, within these bounds.
	narrowestCaption, widestCaption = 300, 700
)

// The weights of the choices that a picture makes, also set by eye.
const (
	// clearlyBetter is the factor by which another view or proportion must beat the usual one.
	clearlyBetter = 1.2
	// inkCost is how many places down its list a label goes rather than cover one point of a line.
	inkCost = 4
	// Directions whose cosine is above this hide each other. It is about 8°.
	hidingCosine = 0.99
)

// Bounds that keep the arithmetic of a picture finite. They are round numbers within the range
// of a float64, which ends near 1e308.
const (
	largestCoordinate, smallestCoordinate = 1e100, 1e-100
	largestResponse                       = 1e150 // a force or a displacement, which gets squared
	largestOrdinate                       = 1e300
	largestScheme                         = 1e6  // points
	negligible                            = 1e-9 // well above rounding, and well below what can be seen
)
