-- Haskell twin of Matrices.curry, line for line.

import Data.List (maximumBy, delete, transpose)
import System.Environment (getArgs)

type Vector = [Double]
type Matrix = [Vector]

dot :: Vector -> Vector -> Double
dot u v = sum (zipWith (*) u v)

times :: Matrix -> Vector -> Vector
times m v = map (dot v) m

multiply :: Matrix -> Matrix -> Matrix
multiply a b = [[dot row column | column <- columns] | row <- a]
 where columns = transpose b

-- Each row ends with its right side.
eliminate :: Matrix -> Matrix
eliminate []           = []
eliminate rows@(_ : _) = pivot : eliminate (map reduce (delete pivot rows))
 where pivot      = maximumBy (\r s -> compare (abs (head r)) (abs (head s))) rows
       reduce row = let k = head row / head pivot in zipWith (\x p -> x - k * p) (tail row) (tail pivot)

solution :: Matrix -> Vector -> Vector
solution a b = foldr substitute [] (eliminate (zipWith (\row y -> row ++ [y]) a b))
 where substitute row xs = (row !! (length xs + 1) - dot (tail row) xs) / head row : xs

descend :: Matrix -> Vector -> Int -> Vector -> Vector
descend a b steps x
  | steps == 0 || dot rest rest < 0.000001 = x
  | otherwise                              = descend a b (steps - 1) (zipWith (\u g -> u + 0.01 * g) x rest)
 where rest = zipWith (-) b (times a x)

sample :: Int -> Int -> Matrix
sample n seed = [[entry i j | j <- [1 .. n]] | i <- [1 .. n]]
 where entry i j = fromIntegral ((i * 37 + j * j * 11 + seed * i * j) `mod` 41 - 20) / 40 + (if i == j then 2 else 0)

experiment :: Int -> Int -> Int
experiment n seed = round (1000 * (sum exact + dot gap gap))
 where a      = sample n seed
       normal = multiply (transpose a) a
       b      = [fromIntegral (i `mod` 7) | i <- [1 .. n]]
       exact  = solution normal b
       gap    = zipWith (-) exact (descend normal b 150 (replicate n 0))

-- Arguments: size of a matrix, number of matrices.
main :: IO ()
main = do
  [n, k] <- fmap (map read) getArgs
  print (sum (map (experiment n) [1 .. k]))
