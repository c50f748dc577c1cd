--- Encapsulated search outside `IO`.
---
--- A search works on a copy of its expression as that stands, so its result
--- depends on how far shared parts were evaluated before. Set functions do not
--- have that weakness.
module Control.Search.Unsafe
  ( allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome
  ) where

import System.IO.Unsafe (identicalVar, isVar)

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
rewriteAll :: a -> [a]
rewriteAll x = vars `seq` allValues (x `whenever` allUnbound vars)
 where
  vars                = variablesOf x
  value `whenever` ok = (\v -> ok &> v) $!! value

-- Whether the variables are still unbound, and distinct.
allUnbound :: [()] -> Bool
allUnbound []       = True
allUnbound (v : vs) = isVar v && not (any (identicalVar v) vs) && allUnbound vs

-- The unbound variables in an expression as it stands, whatever their types.
variablesOf :: a -> [()]
variablesOf external

--- The first of `rewriteAll`, if there is one.
rewriteSome :: a -> Maybe a
rewriteSome x = case rewriteAll x of
  []        -> Nothing
  value : _ -> Just value
