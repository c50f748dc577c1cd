--- Operations whose results depend on the order of evaluation, or that look at
--- a term without regard to its type. The specializer leaves them to run time.
module System.IO.Unsafe
  ( unsafePerformIO, trace, spawnConstraint, isVar, identicalVar, isGround
  , compareAnyTerm, showAnyTerm, showAnyExpression
  , readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import System.IO (hPutStr, stderr)

--- Runs an action when its result is demanded. Backtracking does not undo it.
unsafePerformIO :: IO a -> a
unsafePerformIO external

--- Writes a line to standard error when the second argument is demanded.
trace :: String -> a -> a
trace text x = (\line -> unsafePerformIO (hPutStr stderr line) `seq` x) $## text ++ "\n"

--- The second argument, while the constraint is solved concurrently.
spawnConstraint :: Bool -> a -> a
spawnConstraint external

--- Whether the head normal form is an unbound variable.
isVar :: Data a => a -> Bool
isVar x = prim_isVar $! x

--- Whether the head normal forms are one and the same unbound variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar x y = (prim_identicalVar $! x) $! y

--- Whether the normal form holds no unbound variable.
isGround :: Data a => a -> Bool
isGround x = prim_isGround $!! x

--- Compares normal forms as a derived instance would. An unbound variable comes
--- before every other term.
compareAnyTerm :: a -> a -> Ordering
compareAnyTerm x y = (prim_compareAnyTerm $!! x) $!! y

--- The normal form as a derived instance would show it, with `_a`, `_b`, … for
--- unbound variables.
showAnyTerm :: _ -> String
showAnyTerm x = prim_showAnyTerm $!! x

--- Like `showAnyTerm`, but it evaluates nothing, and writes `_` for what is not yet evaluated.
showAnyExpression :: _ -> String
showAnyExpression external

--- Reads a ground term in prefix notation, whose constructors come from the
--- given modules or the Prelude. Nothing checks that it has the expected type.
readsAnyUnqualifiedTerm :: [String] -> String -> [(_, String)]
readsAnyUnqualifiedTerm modules text = (prim_readsAnyUnqualifiedTerm $## modules) $## text

--- Reads a whole text as such a term; an error if it is none.
readAnyUnqualifiedTerm :: [String] -> String -> _
readAnyUnqualifiedTerm modules text =
  case [x | (x, rest) <- readsAnyUnqualifiedTerm modules text, all isSpace rest] of
    [x] -> x
    _   -> error "readAnyUnqualifiedTerm: no parse"

prim_readsAnyUnqualifiedTerm :: [String] -> String -> [(_, String)]
prim_readsAnyUnqualifiedTerm external

prim_isVar, prim_isGround :: a -> Bool
prim_isVar, prim_isGround external

prim_identicalVar :: a -> a -> Bool
prim_identicalVar external

prim_compareAnyTerm :: a -> a -> Ordering
prim_compareAnyTerm external

prim_showAnyTerm :: _ -> String
prim_showAnyTerm external
