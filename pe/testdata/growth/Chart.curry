-- A state chart whose states are texts, with a counter that its guards compare with known limits.
-- gone: Transition Always Above Add Clear eqList

data Event      = Coin | Push | Tick | Reset | Kick deriving (Eq, Enum)
data Transition = Transition String Event Guard Action String
data Guard      = Always | Above Int
data Action     = Add Int | Clear

run :: [Transition] -> String -> Int -> [Event] -> Int
run _  _     c []       = c
run ts state c (e : es) = case [(a, to) | Transition from on g a to <- ts, from == state, on == e, allows g] of
  []              -> run ts state c es
  (Add n, to) : _ -> (run ts to $! c + n) es
  (Clear, to) : _ -> run ts to 0 es
 where allows Always    = True
       allows (Above n) = c > n

program = concatMap item [0 .. SIZE - 1]
 where
  state i = 's' : show (i `mod` SIZE)
  item i  = [ Transition (state i) (toEnum (i `mod` 5)) Always (Add (i + 1)) (state (i + 1))
            , Transition (state i) (toEnum ((i + 2) `mod` 5)) (Above (2 * i)) Clear (state (3 * i + 2)) ]

machine es = PEVAL (run program "s0" 0 es)

one k = machine [toEnum (k * i * 31 `mod` 17 `mod` 5) | i <- [1 .. 50]]
