package rt

// The machine's own shapes.
const (
	_ ID = iota
	idFloat
	idBig
	idChar

	idFalse
	idTrue
	idUnit
	idNil
	idCons
	idPair
	idNothing
	idJust
	idLT
	idEQ
	idGT
	idIOError
	idUserError
	idFailError
	idNondetError
	idTreeValue
	idTreeFail
	idTreeOr

	idReturn
	idBind
	idCatch

	idRef
	idHost
	idNode
	idRecord

	idVariable
	idHole
	idWaiter
	idRaise
	idUnifyFields
	idMatchFields
	idMatched
	idPacked
	idDeferred
	idPostponed
	idAnswers
	idSubtree
	idWatch
	idWatched
	idWatchedFunction

	idUpdate
	idUpdateConstant
	idDone
	idEvaluate
	idResult
	idEnsure
	idApply
	idDeep
	idDeepRigid
	idDeepFields
	idGround
	idIsGround
	idUnifyLeft
	idUnifyRight
	idSolve
	idMatchPattern
	idMatchArgument
	idMatchEnd
	idBoth
	idTrueOnly
	idJoin
	idSpawned
	idOneValue
	idFirstValue
	idAllValues
	idNextValue
	idRun
	idPerform
	idPerformAgain
	idThen
	idThenApply
	idHandler
	idCommit
	idWriteList
	idWriteChar
	idWriteEnd
	idSequel

	// FirstID is the ID of Program.Shapes[0].
	FirstID
)

// The words and tags of the constructors that the machine builds.
const (
	False   = Word(idFalse)<<shapeShift | kindAtom
	True    = Word(idTrue)<<shapeShift | kindAtom
	Unit    = Word(idUnit)<<shapeShift | kindAtom
	Nil     = Word(idNil)<<shapeShift | kindAtom
	Nothing = Word(idNothing)<<shapeShift | kindAtom
	Cons    = Word(idCons)<<shapeShift | 2<<sizeShift | kindObject
	Pair    = Word(idPair)<<shapeShift | 2<<sizeShift | kindObject
	Just    = Word(idJust)<<shapeShift | 1<<sizeShift | kindObject

	// Variable is the tag of a free variable, and Unbound its one word.
	Variable = Word(idVariable)<<shapeShift | 1<<sizeShift
	Unbound  = pending

	charTag   = Word(idChar)<<shapeShift | kindAtom
	floatTag  = Word(idFloat)<<shapeShift | FloatSize<<sizeShift | kindObject
	bigTag    = Word(idBig)<<shapeShift | largeSize<<sizeShift | kindObject
	holeTag   = Word(idHole)<<shapeShift | 1<<sizeShift
	updateTag = Word(idUpdate)<<shapeShift | 2<<sizeShift | kindObject
)

func builtinConstructors() []Shape {
	constructor := func(name string, index, size int) Shape {
		return Shape{Kind: Constructor, Name: name, Index: index, Size: size}
	}
	return []Shape{
		idFalse:       constructor("Prelude.False", 0, 0),
		idTrue:        constructor("Prelude.True", 1, 0),
		idUnit:        constructor("Prelude.()", 0, 0),
		idNil:         constructor("Prelude.[]", 0, 0),
		idCons:        constructor("Prelude.:", 1, 2),
		idPair:        constructor("Prelude.(,)", 0, 2),
		idNothing:     constructor("Prelude.Nothing", 0, 0),
		idJust:        constructor("Prelude.Just", 1, 1),
		idLT:          constructor("Prelude.LT", 0, 0),
		idEQ:          constructor("Prelude.EQ", 1, 0),
		idGT:          constructor("Prelude.GT", 2, 0),
		idIOError:     constructor("Prelude.IOError", 0, 1),
		idUserError:   constructor("Prelude.UserError", 1, 1),
		idFailError:   constructor("Prelude.FailError", 2, 1),
		idNondetError: constructor("Prelude.NondetError", 3, 1),
		idTreeValue:   constructor("Control.Search.SearchTree.Value", 0, 1),
		idTreeFail:    constructor("Control.Search.SearchTree.Fail", 1, 1),
		idTreeOr:      constructor("Control.Search.SearchTree.Or", 2, 2),

		idReturn: {Name: "Prelude.returnIO", Size: 1},
		idBind:   {Name: "Prelude.bindIO", Size: 2},
		idCatch:  {Name: "Prelude.catch", Size: 2},
	}
}

// BuiltinTags returns, by name, the tags of the constructors that the machine
// knows, and of the actions that it treats as constructors.
func BuiltinTags() map[string]Word {
	tags := map[string]Word{}
	for id, s := range builtinConstructors() {
		if s.Name != "" {
			tags[s.Name] = ObjectTag(ID(id), s.Size)
		}
	}
	return tags
}

func builtinShapes() []Shape {
	suspension := func(code Code) Shape { return Shape{Kind: Suspension, Code: code} }
	frame := func(resume func(m *Machine, k, v Word) Word) Shape {
		return Shape{Kind: Frame, Code: func(m *Machine, _ int, k, v Word) Word { return resume(m, k, v) }}
	}
	demand := func(name string, resume func(m *Machine, k, v Word) Word, guesses ...Word) Shape {
		return Shape{Kind: DemandFrame, Name: name, Code: frame(resume).Code, Guesses: guesses}
	}
	shapes := []Shape{
		idRaise:       suspension(raiseAgain),
		idUnifyFields: suspension(unifyFields),
		idMatchFields: suspension(matchFields),
		idMatched:     suspension(forceMatched),
		idDeferred:    suspension(forceDeferred),
		idPacked:      suspension(unpack),
		idPostponed:   suspension(forcePostponed),
		idAnswers:     suspension(nextAnswer),
		idSubtree:     suspension(subtree),

		idWatch:           suspension(forceWatch),
		idWatched:         frame(func(m *Machine, k, v Word) Word { return m.observed(v, m.Field(k, 1), m.Field(k, 2)) }),
		idWatchedFunction: {Kind: Partial, Name: "Debug.Observe.observe", Index: 1, Size: 2, Code: applyWatched},

		idUpdate:         frame(func(m *Machine, k, v Word) Word { return m.settle(m.Field(k, 1), v) }),
		idUpdateConstant: frame((*Machine).updateConstant),
		idDone:           frame((*Machine).done),
		idEvaluate:       frame(func(m *Machine, _, v Word) Word { return m.Eval(m.Window, v) }),
		idResult:         frame(func(m *Machine, k, _ Word) Word { return m.Eval(m.Window, m.Field(k, 1)) }),
		idEnsure:         demand("ensureNotFree", func(_ *Machine, _, v Word) Word { return v }),
		idApply:          demand("apply", func(m *Machine, k, f Word) Word { return m.Apply(m.Window, f, m.Field(k, 1)) }),
		idDeep:           {Kind: Frame, Code: resumeDeep},
		idDeepRigid:      demand("$##", func(m *Machine, _, v Word) Word { return m.deep(m.Window, v, True) }),
		idDeepFields:     frame((*Machine).resumeDeepFields),
		idGround:         frame(func(m *Machine, k, _ Word) Word { return m.ground(m.Window, m.Field(k, 1)) }),
		idIsGround:       frame(func(m *Machine, _, v Word) Word { return Bool(m.IsGround(v)) }),
		idUnifyLeft:      frame(func(m *Machine, k, v Word) Word { return m.unify(m.Window, v, m.Field(k, 1)) }),
		idUnifyRight:     frame(func(m *Machine, k, v Word) Word { return m.unify(m.Window, m.Field(k, 1), v) }),
		idSolve:          frame((*Machine).resumeSolve),
		idMatchPattern:   frame((*Machine).resumeMatchPattern),
		idMatchArgument:  frame((*Machine).resumeMatchArgument),
		idMatchEnd:       frame(func(m *Machine, k, _ Word) Word { return m.endMatching(m.Field(k, 1)) }),
		idBoth:           demand("&", (*Machine).resumeBoth, True),
		idTrueOnly:       demand("&", func(m *Machine, _, v Word) Word { return m.trueOnly(v) }, True),
		idJoin:           demand("&", (*Machine).join, True),
		idSpawned:        frame((*Machine).spawn),
		idOneValue:       frame((*Machine).oneValue),
		idFirstValue:     frame((*Machine).firstValue),
		idAllValues:      frame((*Machine).allValues),
		idNextValue:      frame((*Machine).nextValue),
		idPerform:        demand("an action", func(m *Machine, k, v Word) Word { return m.Perform(m.Window, v, m.Field(k, 1)) }),
		idPerformAgain:   frame(func(m *Machine, k, _ Word) Word { return m.Perform(m.Window, m.Field(k, 1), m.Field(k, 2)) }),
		idRun:            {Code: (*Machine).Perform},
		idThen:           frame(func(m *Machine, k, v Word) Word { return m.then(m.Field(k, 1), v, m.Field(k, 2)) }),
		idThenApply:      demand(">>=", func(m *Machine, k, f Word) Word { return m.then(f, m.Field(k, 1), m.Field(k, 2)) }),
		idHandler:        frame((*Machine).leaveCatch),
		idCommit:         frame((*Machine).resumeCommit),
		idWriteList:      demand("putStr", (*Machine).resumeWriteList),
		idWriteChar:      demand("putStr", (*Machine).resumeWriteChar),
		idSequel:         demand("an external function", (*Machine).resumeSequel),
		idWriteEnd:       frame((*Machine).closeWritten),
	}
	copy(shapes, builtinConstructors())
	return shapes
}
