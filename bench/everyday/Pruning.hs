-- Haskell twin of Pruning.curry, line for line.

import Data.List (sort)
import System.Environment (getArgs)

data Game = Game Int [Game]

game :: Int -> Game
game s = Game (s `mod` 201 - 100) (moves s 6)

moves :: Int -> Int -> [Game]
moves s k = if k == 0 then [] else game ((s * 48271 + k) `mod` 2147483647) : moves s (k - 1)

search :: Int -> Int -> Int -> Game -> Int
search d a b (Game v gs) = if d == 0 then v else go a gs
 where go x [] = x
       go x (g : rest) = let y = max x (negate (search (d - 1) (negate b) (negate x) g)) in if y >= b then y else go y rest

randoms :: Int -> [Int]
randoms = tail . iterate (\s -> s * 48271 `mod` 2147483647)

best :: Int -> Int
best i = foldr (+) 0 (take 2 (sort (take 100 (randoms i)))) `mod` 1000

names :: [String]
names = [show (r * r) ++ " of a long and winding road" | r <- take 60 (randoms 7)]

clashes :: Int -> Int
clashes i = length (filter (< key) (map (++ suffix) names)) where key = show i; suffix = show (i + 1)

-- Arguments: number of lists, number of keys, number of games.
main :: IO ()
main = do
  [a, b, c] <- fmap (map read) getArgs
  print (foldr (+) 0 (map best [1 .. a]), foldr (+) 0 (map clashes [1 .. b]), foldr (+) 0 [search 7 (-1000) 1000 (game i) | i <- [1 .. c]])
