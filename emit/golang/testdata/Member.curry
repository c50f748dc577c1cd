-- A choice whose left side is tested first.
f :: [Int] -> Int
f (x : xs) = (if x > 0 then x else failed) ? f xs
