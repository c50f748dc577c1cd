-- The base case of a tree recursion takes no call.
f :: Int -> Int
f n = if n < 2 then n else f (n - 1) + f (n - 2)
