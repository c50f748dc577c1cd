-- Catches: a repeated variable that is compared at another time once its argument is known or evaluated.
-- expected: the repetition is unified before the third field is matched (docs/language.md); PAKCS does it after

triple :: a -> b -> c -> (a, b, c)
triple a b c = (a, b, c)

total :: (Int, Int, Maybe Int) -> Int
total (triple x x (Just y)) = x + y

marked :: (Int, Int, Maybe Int) -> Int
marked fields = PEVAL (total fields)

main :: Int
main = total (1, 1 ? 1, Just 10 ? Just 20)
     ? marked (length "ab", 2 ? 2, Just 10 ? Just 20)
     ? marked (unknown, 3 ? 4, Just 10 ? Just 20)
