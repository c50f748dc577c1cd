package typing_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/typing"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/source"
)

func modules(t *testing.T, text string) []*flat.Module {
	t.Helper()
	unit, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": text}})
	if err != nil {
		t.Fatal(err)
	}
	return unit.Modules
}

func own(name string) flat.QName { return flat.QName{Module: "M", Name: name} }

// unsigned takes the signatures off the module's functions.
func unsigned(p *flat.Program) *flat.Program {
	funcs := slices.Clone(p.Funcs)
	for i, f := range funcs {
		if f.Name.Module == "M" && flat.IsSourceName(f.Name.Name) {
			funcs[i] = &flat.Func{Name: f.Name, Params: f.Params, Body: f.Body}
		}
	}
	return p.WithFuncs(funcs)
}

func TestInfer(t *testing.T) {
	p, faults := typing.Infer(unsigned(flat.Join(modules(t, `
data Nested a = Flat a | Deeper (Nested [a])
swap :: (Int, Bool) -> (Bool, Int)
swap (x, y) = (y, x)
depth :: Nested a -> Int
depth (Flat _) = 0
depth (Deeper n) = 1 + depth n
ping, pong :: [a] -> Bool
ping xs = null xs || pong "" && pong [True]
pong xs = ping (tail xs)
twice :: Monad m => m a -> m a
twice m = m >> m
`)...)), typing.Options{})
	if len(faults) > 0 {
		t.Fatal(faults[0])
	}
	for name, want := range map[string]string{
		"swap":  "(a, b) -> (b, a)",
		"depth": "Nested a -> Int",
		"pong":  "[a] -> Bool",
		"twice": "(() -> _Dict#Monad a) -> a b -> a b",
	} {
		f := p.Func(own(name))
		if got := flat.FormatType(f.Type); got != want {
			t.Errorf("%s :: %s, want %s", name, got, want)
		}
		if fault := typing.Check(p, f, typing.Options{}); fault != nil {
			t.Error(fault)
		}
	}
	if vars := p.Func(own("twice")).Type.(*flat.Forall).Vars; vars[0].Kind == nil || vars[1].Kind != nil {
		t.Errorf("the kinds of twice's variables are %v", vars)
	}
}

func TestUntypable(t *testing.T) {
	var at source.Span
	x := flat.NewLocal("x")
	pair := func(a, b flat.Expr) flat.Expr { return flat.ConsOf(at, flat.Tuple(2), a, b) }
	self := flat.CallOf(at, own("f"), flat.Ref(at, x))
	prelude := flat.Join(modules(t, "")...)
	for want, body := range map[string]flat.Expr{
		"expected type":     flat.CallOf(at, flat.Apply, flat.Ref(at, x), flat.Ref(at, x)),
		"grows without end": flat.ConsOf(at, flat.Prelude("Just"), self),
		"has more than":     pair(self, self),
	} {
		f := &flat.Func{Name: own("f"), Params: []*flat.Local{x}, Body: body}
		p, faults := typing.Infer(prelude.WithFuncs(append(slices.Clip(prelude.Funcs), f)), typing.Options{})
		if len(faults) != 1 || !strings.Contains(faults[0].Message, want) || p.Func(f.Name).Type != nil {
			t.Errorf("%s: faults %v, want one with %q", flat.Format(body), faults, want)
		}
	}
}

func TestOf(t *testing.T) {
	p := flat.Join(modules(t, "f :: a -> ([a], Int)\nf x = let xs = [x] in (xs ++ xs, length [])")...)
	info, fault := typing.Of(p, p.Func(own("f")), typing.Options{})
	if fault != nil {
		t.Fatal(fault)
	}
	var got []string
	flat.Walk(info.Func.Body, func(e flat.Expr) {
		flat.Binders(e, func(x *flat.Local) { got = append(got, x.Name+" :: "+flat.FormatType(info.Local(x))) })
		if c, ok := e.(*flat.Call); ok && !c.Cons {
			got = append(got, c.Name.Name+" at "+flat.FormatType(info.Instance(c)[0])+" :: "+flat.FormatType(info.Type(c)))
		}
	})
	if want := []string{"xs :: [a]", "++ at a :: [a]", "length at t-1 :: Int"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestErasedNewtypes(t *testing.T) {
	p := link.Program(modules(t, "newtype Box a = Box [a]\nf :: Box a -> Box Int\nf (Box xs) = Box [length xs]"), []flat.QName{own("f")})
	if fault := typing.Check(p, p.Func(own("f")), typing.Options{Erased: true}); fault != nil {
		t.Error(fault)
	}
	if typing.Check(p, p.Func(own("f")), typing.Options{}) == nil {
		t.Error("a Box passes for a list though it is not taken as erased")
	}
}
