-- Known text between fields, some of it under a condition.
-- gone: Text Field When

data Doc = Text String | Field Int | When Int [Doc]

render :: (Int -> Int) -> [Doc] -> String
render value = concatMap piece
 where
  piece (Text s)      = s
  piece (Field i)     = show (value i)
  piece (When i docs) = if value i < 50 then render value docs else ""

program = [When i [Text ("Line " ++ show i ++ " reports "), Field i, Text ".\n"] | i <- [1 .. SIZE]]

page value = PEVAL (render value program)

one k = length (page (\i -> k * i * 7919 `mod` 101))
