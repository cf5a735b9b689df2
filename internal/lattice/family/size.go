package family

// Size returns how many bars and terms of finds the truss of some orders has at the most, without
// building it. Beyond MaxItems, or with an error in a range, both are MaxItems.
func (f *Family) Size(orders ...int) (bars, terms int) {
	f = f.AtMiddle()
	b := &builder{Truss: &Truss{Family: f, Orders: orders}, env: f.Env(orders...)}
	_, bars = plan(b, f.Bars, "bars")
	_, terms = plan(b, f.Finds, "find terms")
	if len(b.errs) > 0 {
		return MaxItems, MaxItems
	}
	return bars, terms
}
