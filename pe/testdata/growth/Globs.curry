-- Short patterns, which are parsed only when their turn comes.
-- gone: Lit AnyChar Star

data Piece = Lit Char | AnyChar | Star

piece c | c == '*'  = Star
        | c == '?'  = AnyChar
        | otherwise = Lit c

matches []             s = null s
matches (Lit c : ps)   s = not (null s) && c == head s && matches ps (tail s)
matches (AnyChar : ps) s = not (null s) && matches ps (tail s)
matches (Star : ps)    s = matches ps s || not (null s) && matches (Star : ps) (tail s)

program = [(["m" ++ show i ++ "/*.go", "*.x" ++ show i, "?" ++ show i ++ "*"] !! (i `mod` 3), i) | i <- [1 .. 2 * SIZE]]

classify s = PEVAL (head ([n | (g, n) <- program, matches (map piece g) s] ++ [0]))

one k = classify (["m" ++ show k ++ "/a.go", "b.x" ++ show k] !! (k `mod` 2))
