--- Combinators for functions.
module Data.Function (fix, on) where

--- The least fixed point.
fix :: (a -> a) -> a
fix f = let x = f x in x

--- Applies an operation to two images: ``compare `on` fst``.
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on op f x y = op (f x) (f y)
