-- The state of a loop is a shared list, as long as the known one.
-- gone: Above Rises

data Watch = Above Int Int | Rises Int

step :: Int -> (Watch, Int) -> ((Watch, Int), Bool)
step x (w, s) = case w of
  Above limit n -> let c = if x > limit then s + 1 else 0 in ((w, c), c == n)
  Rises d       -> ((w, x), x - s >= d)

monitor _  []       = []
monitor ws (x : xs) = length (filter id fired) : monitor next xs
 where (next, fired) = unzip (map (step x) ws)

program = [if even i then Above i (i `mod` 4 + 1) else Rises i | i <- [1 .. SIZE]]

watch xs = PEVAL (monitor [(w, 0) | w <- program] xs)

one k = foldr (+) 0 (watch [i * k `mod` 23 | i <- [1 .. 20]])
