module Reuse where

import Data.List (sort, sum)

data Tree = Leaf | Fork Tree Int Tree

-- The branches share one buffer.
pack :: [Int] -> [[Int]]
pack = go [5, 6, 7]
 where go _    []       = []
       go room (s : ss) = case put s room of left@(_ : _) -> left : (id $!! go left ss)
       put s (r : rs) = (r >= s &> r - s : rs) ? ((r :) $!! put s rs)

-- The list is made in the first branch that needs it, and read in the later ones.
kept :: [Int] -> [[Int]]
kept xs = let shared = foldl (\done x -> 100 `div` (x + 1) : done) [] xs
          in case pick xs [] of own@(_ : _) -> [own ++ shared, 0 : shared]
 where pick []       done = done
       pick (y : ys) done = pick ys (y : done) ? pick ys done

-- Each branch makes nodes, and its failure gives their places to the next.
trees :: [Int] -> [[Int]]
trees xs = [walk (foldl (\t x -> add x $!! t) Leaf xs)]
 where add x Leaf         = Fork Leaf x Leaf
       add x (Fork l y r) = ((\t -> Fork t y r) $!! add x l) ? (Fork l y $!! add x r)
       walk Leaf         = []
       walk (Fork l y r) = walk l ++ y : walk r

-- Both parts are views, and so is each run of the sort.
cuts :: [Int] -> [[Int]]
cuts xs = case cut xs of (front, rest) -> [sort front, rest, [sum front]]
 where cut s = ([], s) ? case s of c : cs -> case cut cs of (front, rest) -> (c : front, rest)

-- A choice and a costly test are passed to a function that may need neither.
guarded :: [Int] -> [[Int]]
guarded xs = go (length xs) (anyOf xs) True []
 where go n x fresh seen | n == 0         = [seen]
                         | x > 1 && fresh = let y = anyOf xs in go (n - 1) y (y `notElem` seen) (x : seen)

-- More cells are live than a pool has, and the functions have the names of a call's state.
long :: [Int] -> [[Int]]
long xs = top (look (700 * length xs) [])
 where look n done | n <= 0           = done
                   | n `mod` 900 == 0 = look (n - 1) (n : done) ? look (n - 1) (0 : done)
                   | otherwise        = look (n - 1) (n : done)
       top ys = [[sum ys], take 3 ys]

-- Each round makes a row, or keeps the old one.
rows :: [Int] -> [[Int]]
rows xs = [foldl next xs xs]
 where next row x = let new = map (\y -> (3 * y + x) `mod` 97) row in if sum new `mod` 3 == 0 then row else new

-- Three rows are alive at once, and one of them only in part.
older :: [Int] -> [[Int]]
older xs = [[go xs xs xs xs]]
 where go a b c []       = foldl (\n x -> 2 * n + x) 0 a + 3 * sum b + 5 * sum c
       go a b c (y : ys) = (go (if y == 3 then drop 1 b else b) c $!! map (\p -> (p * y + sum a) `mod` 97) c) ys

-- All rows are kept.
history :: [Int] -> [[Int]]
history xs = go xs xs
 where go row []       = [row]
       go row (y : ys) = row : (go $!! map (+ y) row) ys
