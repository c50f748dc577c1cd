-- Catches: a repeated variable of a functional pattern that is compared sooner or later, depending on what is inlined or evaluated.

triple :: a -> b -> c -> (a, b, c)
triple a b c = (a, b, c)

after :: Int -> a -> a
after n x = if n == 0 then x else after (n - 1) x

hidden, inlined :: (Int, Int, Maybe Int) -> Int
hidden (triple x (after 2 x) (Just y)) = x + y
inlined (triple x (id x) (Just y)) = x + y

joined, inside :: [Int] -> Int
joined ([x] ++ [x] ++ [0, y]) = x + y
inside (_ ++ x : x : 0 : y : _) = x + y

-- The first component is a variable of the argument, so it is bound strictly.
unused :: ([Int], [Int], Bool) -> Int
unused (triple x (after 2 x) _) = 7

main :: Int
main = PEVAL (hidden (after 3 1, 1 ? 1, Just 10 ? Just 20))
     ? PEVAL (inlined (after 3 2, 2 ? 2, Just 10 ? Just 20))
     ? PEVAL (joined ([after 3 3, 3 ? 3] ++ ([0, 10] ? [0, 20])))
     ? PEVAL (inside ([5, after 3 4, 4 ? 4] ++ ([0, 10] ? [0, 20])))
     ? PEVAL (joined [after 3 1, 2, error "not reached", 0])
     ? PEVAL (unused (unknown, [failed] ? [1], True))
