main :: IO ()
main = do
  y <- return failed
  catch (print (case member (Cons Z Nil) of Z -> y)) (\_ -> putStrLn "caught")
  print (let x free in (case x of { 0 -> False; _ -> True }) & x =:= (y :: Int))
