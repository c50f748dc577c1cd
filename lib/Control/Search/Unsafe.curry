--- Encapsulated search outside `IO`.
---
--- A search works on a copy of its expression as that stands, so its result
--- depends on how far shared parts were evaluated before. Set functions do not
--- have that weakness.
module Control.Search.Unsafe
  ( allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome
  ) where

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
rewriteAll external

--- The first of `rewriteAll`, if there is one.
rewriteSome :: a -> Maybe a
rewriteSome external
