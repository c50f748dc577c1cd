-- A writer monad: each step appends its log to that of the steps after it.
-- gone: Add Cap Note

data Writer a = Writer a [Int]

instance Functor Writer where
  fmap f (Writer x w) = Writer (f x) w

instance Applicative Writer where
  pure x = Writer x []
  f <*> x = f >>= \g -> fmap g x

instance Monad Writer where
  Writer x w >>= f = case f x of Writer y w' -> Writer y (w ++ w')

data Step = Add Int | Cap Int Int | Note Int

step :: Int -> Step -> Writer Int
step n (Add d)          = return (n + d)
step n (Cap limit code) = if n > limit then Writer (n `mod` limit) [code] else return n
step n (Note code)      = Writer n [code + n]

play :: Int -> [Step] -> Writer Int
play n []       = return n
play n (s : ss) = step n s >>= \m -> play m ss

steps = map item [0 .. SIZE - 1]
 where
  item i = case i `mod` 3 of
    0 -> Add (i * 7 `mod` 31)
    1 -> Cap (20 + i `mod` 17) i
    _ -> Note i

one k = PEVAL (case play k steps of Writer n codes -> (n, codes))
