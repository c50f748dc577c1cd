-- Functional patterns become cases, and their variables results.
-- gone: nonstrictEq unifEqLinear =:<=
module Patterns (main) where

import Control.Search.AllValues (getAllValues)

swap (xs ++ [x, y] ++ zs) | x > y = xs ++ [y, x] ++ zs

swapped :: [Int] -> [Int]
swapped list = PEVAL (swap list)

data Tree = Leaf Int | Node Tree Tree

plug :: [Bool] -> Tree -> Tree -> Tree
plug []             _          t = t
plug (True : path)  (Node l r) t = Node (plug path l t) r
plug (False : path) (Node l r) t = Node l (plug path r t)

leafOf (plug _ _ (Leaf n)) = n

leaf :: Tree -> Int
leaf tree = PEVAL (leafOf tree)

twice x = (x, x)

both (twice x) = x

agreed :: (Bool, Bool) -> Bool
agreed pair = PEVAL (both pair)

-- The variable is in each alternative, but only once in a value.
around t = t ? Node (around t) _ ? Node _ (around t)

number (around (Leaf n)) = n

anyNumber :: Tree -> Int
anyNumber tree = PEVAL (number tree)

-- Only matching shows where the second x lands.
repeated (_ ++ [x] ++ _ ++ [x] ++ _) = x

anyRepeated :: [Int] -> Int
anyRepeated list = PEVAL (repeated list)

final xs | _ ++ [x] =:= xs = x where x free

lastOne :: [Int] -> Int
lastOne list = PEVAL (final list)

main = do
  getAllValues (anyRepeated [1, 2, 3, 2, 1]) >>= print
  getAllValues (lastOne [1, 2, 3]) >>= print
  getAllValues (anyNumber (Node (Node (Leaf 1) (Leaf 2)) (Leaf 3))) >>= print
  getAllValues (swapped [3, 2, 4, 1]) >>= print
  getAllValues (leaf (Node (Node (Leaf 1) (Leaf 2)) (Leaf 3))) >>= print
  getAllValues (agreed ((True, True) ? (True, False))) >>= print
