-- A filter over known entries. What its tests show of the three numbers is no index into them.
-- gone: Any Every Range OneOf Entry
data Field = Any | Every Int | Range Int Int | OneOf [Int]
data Entry = Entry String Field Field Field
matches :: Field -> Int -> Bool
matches Any _ = True
matches (Every n) v = v `mod` n == 0
matches (Range a b) v = a <= v && v <= b
matches (OneOf vs) v = v `elem` vs
due :: [Entry] -> Int -> Int -> Int -> [String]
due table m h d = [name | Entry name fm fh fd <- table, matches fm m, matches fh h, matches fd d]
table = map item [0 .. SIZE - 1]
 where item i = Entry ("job" ++ show i) (field i) (field (i `div` 2 + 1)) (field (i `div` 3))
       field i = case i `mod` 4 of
         0 -> Any
         1 -> Every (i `mod` 7 + 2)
         2 -> Range (i `mod` 9) (i `mod` 9 + 6)
         _ -> OneOf [i `mod` 5, i `mod` 11 + 5, 20]
one k = PEVAL (due table (k * 7 `mod` 60) (k `mod` 24) (k `mod` 7))
