package libraries

// A Letter is what examples/go/letter renders.
type Letter struct {
	Name          string
	Number, Total int
	Member        bool
	Lines         []Line
	Remarks       []string
}

// A Line is an item of a letter.
type Line struct {
	Title        string
	Count, Cents int
	Late         bool
}
