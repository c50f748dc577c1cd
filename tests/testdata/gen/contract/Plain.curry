module Plain where

import qualified Data.Map as Map

data Customer = Customer { customer :: String, debts :: [Int] }

data Piece = Text String | Who | Debts

template :: String
template = "Dear %, you owe: #."

parse :: String -> [Piece]
parse s = case break (`elem` "%#") s of
  (text, [])       -> [Text text]
  (text, c : rest) -> Text text : (if c == '%' then Who else Debts) : parse rest

render :: [Piece] -> Customer -> String
render pieces c = concatMap piece pieces
 where
  piece (Text t) = t
  piece Who      = customer c
  piece Debts    = concatMap (\n -> ' ' : show n) (debts c)

collatz :: Int -> Int
collatz n = go n 0
 where go x steps | x == 1    = steps
                  | even x    = go (x `div` 2) $! steps + 1
                  | otherwise = go (3 * x + 1) $! steps + 1

count :: Int -> Int
count n = if n == 0 then 0 else 1 + count (n - 1)

naturals :: Int -> [Int]
naturals n = take n (iterate (+ 1) 0)

-- Lazy evaluation meets the error, and never the loop.
guarded :: Int -> [Int] -> (Int, Int)
guarded n xs = let m = forever xs in if n < 0 then error "negative" else (100 `div` n, m)
 where forever ys = if null ys then 0 else forever ys

reversed :: String -> [String]
reversed s = reverse (words s)

data Op = Push Int | Add | Divide

calculate :: [Op] -> Maybe Int
calculate = run []
 where
  run stack ops = case (ops, stack) of
    ([], [n])                 -> Just n
    (Push n : more, _)        -> run (n : stack) more
    (Add : more, a : b : s)    -> run (b + a : s) more
    (Divide : more, a : b : s) -> run (b `div` a : s) more
    _                         -> Nothing

join :: String -> String -> Int
join a b = let s = a ++ b in length s + length (filter (== 'é') s)

totals :: [Int] -> (Int, Int, Int)
totals xs = (foldr (+) 0 xs, length (filter (> 0) xs), foldl (\n x -> n - x * x) 0 xs)

-- The accumulator is never needed for a negative count.
accumulated :: Int -> Int -> Int
accumulated n d = go (abs n) 0
 where go i acc | i == 0    = if n < 0 then 0 else acc
                | otherwise = go (i - 1) (acc + i `div` d)

subsets :: [Int] -> [[Int]]
subsets xs = take 2 (go xs)
 where go []       = [[]]
       go (y : ys) = let r = go ys in r ++ map (y :) r

-- Known text comes before a delayed tail, and the whole is then held as a string.
mirrored :: Int -> String
mirrored n = reverse s ++ s
 where s = take n (concatMap word (iterate (\k -> k * 7 `mod` 1009) 1))
       word k = words "one three seven" !! (k `mod` 3) ++ " "

-- Only its error is needed.
finite :: Float -> Bool
finite x = (truncate x :: Int) `seq` True

tally :: [Int] -> Map.Map Int Int -> Map.Map Int Int
tally xs m = foldl (\counts x -> Map.insertWith (+) x 1 counts) m xs

mostFrequent :: [Int] -> Int
mostFrequent xs = foldr max 0 (Map.elems (tally xs Map.empty))

-- The first map is read after the second has been made of it.
beforeAndAfter :: [Int] -> [Int] -> ([Int], [Int])
beforeAndAfter xs ys = let m = tally xs Map.empty in (Map.elems (tally ys m), Map.elems m)

cells :: String -> Int
cells s = case quoted s of
  (cell, [])       -> length cell
  (cell, _ : rest) -> length cell + cells rest
 where
  quoted []       = error "an open quote"
  quoted (c : cs) = if c == '"' then ([], cs) else let (cell, rest) = quoted cs in (c : cell, rest)

addUp :: String -> Int
addUp line = foldr (+) 0 (map read (words line))
