package prim

import (
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// These functions make rows. A name is "Module.name".

func named(name string) flat.QName {
	dot := strings.LastIndexByte(name, '.')
	return flat.QName{Module: name[:dot], Name: name[dot+1:]}
}

func action(name string, arity int) Info { return Info{Name: named(name), Arity: arity, Class: Action} }

func opaque(name string, arity int) Info { return Info{Name: named(name), Arity: arity} }

func control(name flat.QName, arity int) Info { return Info{Name: name, Arity: arity, Class: Control} }

// scalar takes the types of the operands, and last that of the result. The function
// of rt has the primitive's name, with a capital and without the prefix "prim_".
func scalar(name string, types ...Type) Info {
	row := Info{Name: named(name), Class: Scalar, Strict: true, Arity: len(types) - 1}
	row.Params, row.Result = types[:row.Arity], types[row.Arity]
	stem := strings.TrimPrefix(row.Name.Name, "prim_")
	row.Go = strings.ToUpper(stem[:1]) + stem[1:]
	return row
}

func convert(name string, from, to Type) Info {
	row := scalar(name, from, to)
	row.Class = Convert
	return row
}

func (info Info) strict() Info  { info.Strict = true; return info }
func (info Info) partial() Info { info.Partial = true; return info }
func (info Info) fails() Info   { info.Fails = true; return info }
func (info Info) watched() Info { info.Watched = true; return info }
func (info Info) grows() Info   { info.Grows = true; return info }

func (info Info) does(op Op) Info     { info.Op = op; return info }
func (info Info) folds(f folder) Info { info.fold = f; return info }

// exportedAs names the function of the primitive's module that means the same.
func (info Info) exportedAs(name string) Info {
	info.Public = flat.QName{Module: info.Name.Module, Name: name}
	return info
}

// method is exportedAs for the method of a Prelude class at the type of the instance.
func (info Info) method(class, method string, at Type) Info {
	instance := [...]string{Int: "Int", Float: "Float", Char: "Char"}[at]
	return info.exportedAs("_impl#" + method + "#Prelude." + class + "#Prelude." + instance + "#")
}
