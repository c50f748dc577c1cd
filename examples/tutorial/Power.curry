-- | Exponentiation by squaring, for a known exponent.
module Power (power4, main) where

power :: Int -> Int -> Int
power n x
  | n == 0    = 1
  | even n    = square (power (n `div` 2) x)
  | otherwise = x * power (n - 1) x

square :: Int -> Int
square x = x * x

power4 :: Int -> Int
power4 x = PEVAL (power 4 x)

main :: Int
main = foldr (+) 0 (map power4 [1 .. 20000])
