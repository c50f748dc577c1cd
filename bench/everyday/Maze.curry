-- A generated maze: breadth-first search with a queue and a search tree of visited cells, then a drawing.
-- small: 12 2 => 101833505
-- large: 70 40 => 821833765

import Data.Char (ord)
import Data.List (group, maximumBy, sort)
import Data.Maybe (isNothing)
import System.Environment (getArgs)

type Cell = (Int, Int)

data Map k v = Tip | Bin Int (Map k v) k v (Map k v)

height :: Map k v -> Int
height Tip             = 0
height (Bin h _ _ _ _) = h

bin :: Map k v -> k -> v -> Map k v -> Map k v
bin l k v r = Bin (1 + max (height l) (height r)) l k v r

balance :: Map k v -> k -> v -> Map k v -> Map k v
balance l k v r
  | height l > height r + 1 = case l of
      Bin _ ll lk lv lr
        | height ll >= height lr -> bin ll lk lv (bin lr k v r)
        | otherwise -> case lr of Bin _ a mk mv b -> bin (bin ll lk lv a) mk mv (bin b k v r)
  | height r > height l + 1 = case r of
      Bin _ rl rk rv rr
        | height rr >= height rl -> bin (bin l k v rl) rk rv rr
        | otherwise -> case rl of Bin _ a mk mv b -> bin (bin l k v a) mk mv (bin b rk rv rr)
  | otherwise = bin l k v r

insert :: Ord k => k -> v -> Map k v -> Map k v
insert k v Tip = Bin 1 Tip k v Tip
insert k v (Bin h l k' v' r) = case compare k k' of
  LT -> balance (insert k v l) k' v' r
  GT -> balance l k' v' (insert k v r)
  EQ -> Bin h l k v r

find :: Ord k => k -> Map k v -> Maybe v
find _ Tip = Nothing
find k (Bin _ l k' v r) = case compare k k' of
  LT -> find k l
  GT -> find k r
  EQ -> Just v

toList :: Map k v -> [(k, v)]
toList Tip             = []
toList (Bin _ l k v r) = toList l ++ (k, v) : toList r

data Queue a = Queue [a] [a]

push :: Queue a -> a -> Queue a
push (Queue front back) x = Queue front (x : back)

pop :: Queue a -> Maybe (a, Queue a)
pop (Queue [] [])            = Nothing
pop (Queue [] back@(_ : _))  = pop (Queue (reverse back) [])
pop (Queue (x : front) back) = Just (x, Queue front back)

maze :: Int -> Int -> [String]
maze size seed = [[tile x y | x <- [0 .. size - 1]] | y <- [0 .. size - 1]]
 where tile x y | x + y < 4 = ' '
                | (x * 7919 + y * 104729 + seed * x * y + x * x * 31) `mod` 97 < 25 = '#'
                | otherwise = ' '

open :: [String] -> Cell -> Bool
open rows (x, y) = x >= 0 && y >= 0 && y < size && x < size && rows !! y !! x /= '#'
 where size = length rows

distances :: [String] -> Cell -> Map Cell Int
distances rows start = go (Queue [(start, 0)] []) (insert start 0 Tip)
 where
  go queue seen = case pop queue of
    Nothing -> seen
    Just (((x, y), d), rest) ->
      let next = [c | c <- [(x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1)], open rows c, isNothing (find c seen)]
      in go (foldl push rest [(c, d + 1) | c <- next]) (foldr (\c -> insert c (d + 1)) seen next)

report :: Int -> Int -> [String]
report size seed = picture ++ ["farthest: " ++ show far, "widest: " ++ show (take 5 widths)]
 where rows    = maze size seed
       found   = distances rows (0, 0)
       far     = maximumBy (\a b -> compare (snd a, fst a) (snd b, fst b)) (toList found)
       widths  = reverse (sort [(length g, head g) | g <- group (sort (map snd (toList found)))])
       picture = [[maybe c (\d -> "0123456789" !! (d `mod` 10)) (find (x, y) found) | (x, c) <- zip [0 ..] row] | (y, row) <- zip [0 ..] rows]

checksum :: Int -> String -> Int
checksum h []     = h
checksum h (c:cs) = (checksum $! (h * 31 + ord c) `mod` 1000000007) cs

-- Arguments: size of a maze, number of mazes.
main :: IO ()
main = do
  [size, n] <- fmap (map read) getArgs
  print (checksum 0 (unlines (concatMap (report size) [1 .. n])))
