--- Encapsulated search outside `IO`.
---
--- A search works on a copy of its expression as that stands, so its result
--- depends on how far shared parts were evaluated before. Set functions do not
--- have that weakness.
module Control.Search.Unsafe
  ( allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome
  ) where

import System.IO.Unsafe (isVar)

--- The normal forms of an expression, depth-first. The list is lazy.
allValues :: a -> [a]
allValues external

--- The first value, if there is one.
oneValue :: a -> Maybe a
oneValue external

--- The first value; no value if there is none.
someValue :: a -> a
someValue x = case oneValue x of Just value -> value

--- Whether an expression has no value.
isFail :: a -> Bool
isFail x = case oneValue x of
  Nothing -> True
  Just _  -> False

--- The values that need no binding of a free variable from outside the expression.
--- Where a value holds such a variable, it is that very variable.
rewriteAll :: a -> [a]
rewriteAll x = vars `seq` foldr add [] (allValues (withUnbound vars x))
 where
  vars           = variablesOf x
  add found rest = (: rest) $! withOriginal vars found

--- The first of `rewriteAll`, if there is one.
rewriteSome :: a -> Maybe a
rewriteSome x = vars `seq` case oneValue (withUnbound vars x) of
  Nothing    -> Nothing
  Just found -> Just $! withOriginal vars found
 where vars = variablesOf x

-- A value that leaves the variables unbound, together with them.
withUnbound :: [()] -> a -> (a, [()])
withUnbound vars x = (\value -> allUnbound vars &> (value, vars)) $!! x

-- A search returns a copy, with new variables. This binds each to its original.
-- It must run at once: a later search would take the copies for variables from outside.
withOriginal :: [()] -> (a, [()]) -> a
withOriginal vars (value, copies) = (copies =:= vars) &> value

-- Whether the variables are still unbound, and distinct.
allUnbound :: [()] -> Bool
allUnbound vars = all isVar vars && length (variablesOf vars) == length vars

-- The unbound variables in an expression as it stands, whatever their types.
variablesOf :: a -> [()]
variablesOf external
