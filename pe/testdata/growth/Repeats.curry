-- One statement stands in many places, and returns the environment to each.
-- gone: Add While lookup

data Statement = Add String String Int | While String [Statement]

get v env = maybe (Left v) Right (lookup v env)

block env []       = Right env
block env (s : ss) = statement env s >>= \next -> block next ss

statement :: [(String, Int)] -> Statement -> Either String [(String, Int)]
statement env s = case s of
  Add v u n    -> fmap (\x -> [(w, if w == v then x + n else y) | (w, y) <- env]) (get u env)
  While v body -> get v env >>= \x -> if x <= 0 then Right env else block env body >>= \next -> statement next s

program = concat [[Add "i" "n" i, While "i" [Add "s" "s" 3, Add "i" "i" (-2)]] | i <- [1 .. SIZE]]

one k = PEVAL (either length id (block [("n", k), ("i", 0), ("s", 0)] program >>= get "s"))
