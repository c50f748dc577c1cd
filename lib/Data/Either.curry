--- Operations on values that are one of two kinds.
module Data.Either
  ( Either(..), either, lefts, rights, partitionEithers
  , isLeft, isRight, fromLeft, fromRight
  ) where

lefts :: [Either a b] -> [a]
lefts []             = []
lefts (Left x : es)  = x : lefts es
lefts (Right _ : es) = lefts es

rights :: [Either a b] -> [b]
rights []             = []
rights (Left _ : es)  = rights es
rights (Right y : es) = y : rights es

--- `lefts` and `rights` together.
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers es = foldr (either left right) ([], []) es
 where
  left x (xs, ys)  = (x : xs, ys)
  right y (xs, ys) = (xs, y : ys)

isLeft, isRight :: Either a b -> Bool
isLeft (Left _)   = True
isLeft (Right _)  = False
isRight (Left _)  = False
isRight (Right _) = True

--- No value for `Right`.
fromLeft :: Either a _ -> a
fromLeft (Left x) = x

--- No value for `Left`.
fromRight :: Either _ b -> b
fromRight (Right y) = y
