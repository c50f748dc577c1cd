package own

import "testing"

// Only a standalone file, which checks an argument where it reads it, need not find these.
func TestCheckedFirst(t *testing.T) {
	ring := &Link{Value: 1}
	ring.Next = &Link{2, ring}
	of(Total(*ring)).fails(t, ErrArgument)

	tree := &Tree{}
	tree.Children = []*Tree{{}, tree}
	of(Depth(*tree)).fails(t, ErrArgument)

	sum := &Add{Left: Num(1)}
	sum.Right = sum
	of(Derive("x", sum)).fails(t, ErrArgument)

	folder := Directory{}
	folder["self"] = folder
	of(Walk(folder, nil)).fails(t, ErrArgument)
}
