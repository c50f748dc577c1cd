package flat

import (
	"fmt"
	"runtime/debug"
)

// A Panic is a bug in a pass, with the function that the pass was working on.
type Panic struct {
	// Func is zero if the function is not known.
	Func  QName
	Value any
	Stack []byte
}

// Blame names the function in a panic that goes by. A pass defers it while it
// works on one function: defer flat.Blame(f.Name).
func Blame(name QName) {
	if r := recover(); r != nil {
		p := AsPanic(r)
		if p.Func == (QName{}) {
			p.Func = name
		}
		panic(p)
	}
}

// AsPanic wraps the result of recover, keeping the stack. A goroutine of a pass
// hands that to its parent, which panics with it again.
func AsPanic(recovered any) *Panic {
	if p, ok := recovered.(*Panic); ok {
		return p
	}
	return &Panic{Value: recovered, Stack: debug.Stack()}
}

func (p *Panic) Error() string { return fmt.Sprint(p.Value) }
