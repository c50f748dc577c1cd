// Package letter writes order confirmations from letter.tmpl, which text/template reads too.
package letter

//go:generate curryspec gen Template.curry --standalone --text src=letter.tmpl --func "Render=confirm (parse src)" --append Render

// A Letter confirms an order.
type Letter struct {
	Name    string
	Number  int64
	Member  bool
	Lines   []Line
	Total   int
	Remarks []string
}

// A Line is an item of an order.
type Line struct {
	Title        string
	Count, Cents int
	Late         bool
}
