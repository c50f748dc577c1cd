-- The result of the recursion goes to a function that returns no list, so nothing comes before it.
f :: [Int] -> [Int]
f []       = []
f (x : xs) = let rest = f xs in if total x rest > 9 then rest else x : rest
 where total n []       = n
       total n (y : ys) = total (n + y) ys
