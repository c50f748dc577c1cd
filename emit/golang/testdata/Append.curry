-- A producer: it has a form that runs ahead, as a loop.
f :: [a] -> [a] -> [a]
f []       ys = ys
f (x : xs) ys = x : f xs ys
