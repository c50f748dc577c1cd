// Package geo has types that another package brings in by an alias.
package geo

type tagged struct{ Tag string }

type Point struct {
	tagged
	X, Y   float32
	hidden int
}

func At(tag string, x, y float32) Point { return Point{tagged: tagged{tag}, X: x, Y: y} }

func (p Point) Hidden() int { return p.hidden }

type Figure interface{ figure() }

type Circle struct {
	Centre Point
	Radius float64
}

type Polygon []Point

type Blank struct{}

func (Circle) figure()  {}
func (Polygon) figure() {}
func (*Blank) figure()  {}
